using Ftp.Platform.Files;
using Ftp.Shell.Jobs;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Transfers;

namespace Ftp.Shell.Names;

/// <summary>Where one download goes: a file of this name, unless there is a stream.</summary>
internal sealed record Destination(string Name, Func<Stream>? OpenStream = null)
{
    public DisplayMode Mode => OpenStream is null ? DisplayMode.OneFile : DisplayMode.Stream;
}

/// <summary>The classic rules for the local name of one download.</summary>
internal sealed class LocalNaming(Disk disk, ShellSettings settings, LocalGlob glob, LocalEnds ends)
{
    /// <summary>
    /// Only a name that the user typed can be "-" or a command. One that names a folder leads into it.
    /// </summary>
    public Destination Choose(string remote, string? typed)
    {
        if (typed is not null && LocalEnds.IsStream(typed))
            return new Destination(typed, () => ends.OpenTarget(typed));
        if (typed is null && MappedCommand(remote) is { } command)
            return command;

        // A remote path may have backslashes too, and ftp.exe keeps only its last name.
        var hasDosFolders = settings.HasDosPaths && (settings.ActsAsFtpExe || remote.Contains('\\'));
        var kept = hasDosFolders ? StorePath.Name(glob.WithSlashes(remote)) : remote;
        var name = settings.Names.ForDownload(StorePath.ToLocalName(kept));
        var local = typed is not null ? glob.Destination(typed) : settings.Globbing ? glob.WithHome(name) : name;
        if (typed is not null && disk.IsFolder(local))
            local = Path.Join(local, StorePath.Name(name));
        // The classic clients keep the remote path, and fail where it leads nowhere.
        else if (typed is null && !disk.IsFolder(disk.FolderOf(local)))
            local = StorePath.Name(local);
        return new Destination(local);
    }

    /// <summary>The command that nmap makes of a name, if it makes one.</summary>
    public Destination? MappedCommand(string remote)
    {
        if (settings.Names.Map is not { IsCommand: true } map)
            return null;
        var (script, arguments) = map.CommandFor(settings.Names.BeforeMapping(StorePath.ToLocalName(remote)));
        return new Destination(map.Output, () => ends.ToCommand(map.Output, script, arguments));
    }
}
