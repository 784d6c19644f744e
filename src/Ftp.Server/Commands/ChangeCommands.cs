using Ftp.Control;
using Ftp.Server.Connections;
using Ftp.Server.Logging;
using Ftp.Server.Login;

namespace Ftp.Server.Commands;

/// <summary>
/// The commands that change files without a transfer. No name is a pattern: DELE a[1] never takes a1.
/// </summary>
internal sealed class ChangeCommands(Visitor visitor, EventLog log)
{
    private string? renameSource;

    public Reply MakeFolder(string name) =>
        new(257, $"{ReplyValues.Quote(Change("mkdir", name, visitor.Files.MakeFolder))} created.");

    public Reply RemoveFolder(string name)
    {
        Change("rmdir", name, path => visitor.Files.Remove(path, isFolder: true));
        return new Reply(250, "Folder removed.");
    }

    public Reply Delete(string name)
    {
        Change("delete", name, path => visitor.Files.Remove(path, isFolder: false));
        return new Reply(250, "File deleted.");
    }

    public Reply RenameFrom(string name)
    {
        var path = visitor.Folder.Resolve(name);
        _ = visitor.Files.Entry(path, name);
        renameSource = path;
        return new Reply(350, "Send RNTO.");
    }

    public Reply RenameTo(string name)
    {
        var source = renameSource ?? throw new RefusalException(503, "Send RNFR first.");
        ForgetRename();
        Change($"rename {visitor.RealPath(source)} to", name, path => visitor.Files.Rename(source, path));
        return new Reply(250, "Renamed.");
    }

    /// <summary>An RNFR holds only for the very next command.</summary>
    public void ForgetRename() => renameSource = null;

    public Reply SetModified(string argument)
    {
        if (argument.Split(' ', 2) is not [var text, { Length: > 0 } name] || ReplyValues.Time(text) is not { } time)
            return new Reply(501, "Syntax: MFMT YYYYMMDDhhmmss path");
        var stored = visitor.Files.Status(Change("touch", name, path => visitor.Files.SetModified(path, time)));
        return new Reply(213, $"Modify={ReplyValues.Format(Listings.LongFormat.Time(stored))}; {name}");
    }

    public Reply SetPermissions(string argument)
    {
        if (argument.Split(' ', 2) is not [var text, { Length: > 0 } name] || Octal.Permissions(text) is not { } mode)
            return new Reply(501, "Syntax: SITE CHMOD mode path, with an octal mode from 0 to 777");
        Change($"chmod {text}", name, path => visitor.Files.SetPermissions(path, mode));
        return new Reply(200, "Permissions changed.");
    }

    private string Change(string action, string name, Action<string> change)
    {
        var path = visitor.Folder.Resolve(name);
        change(path);
        log.Action($"{action} {visitor.RealPath(path)}");
        return path;
    }
}
