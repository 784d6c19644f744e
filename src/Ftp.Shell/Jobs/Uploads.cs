using Ftp.Cli;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Transfers;

namespace Ftp.Shell.Jobs;

/// <summary>How an upload treats the remote name.</summary>
internal enum Storing
{
    Plain,
    Atomic,
    Appending,
    Resuming,
}

/// <summary>Turns local names into uploads, by the classic rules for remote names.</summary>
internal sealed class Uploads(JobScope scope)
{
    private ShellSettings Settings => scope.Settings;

    /// <summary>How a script that is not UTF-8 spelt a local name, which is what the server is to get.</summary>
    public Func<string, string> Spelling { get; init; } = name => name;

    /// <summary>Leaves the folders of a local path, which the classic clients keep, out of its name.</summary>
    public bool OnlyLastNames { get; init; }

    /// <summary>A remote name that ends in a slash is a folder to put the file in.</summary>
    public Task PutAsync(string local, string? remote, Storing storing)
    {
        var isStream = LocalEnds.IsStream(local);
        if (isStream && remote is null or [.., '/'])
            throw Failure.Usage($"{local} has no name to give the remote file; add one");
        if (Settings.RestartPoint > 0 && storing is Storing.Atomic or Storing.Resuming)
        {
            throw Failure.Usage(
                $"{(storing == Storing.Atomic ? "an atomic upload" : "reput")} cannot start at a restart point");
        }

        remote = remote switch
        {
            null => RemoteName(local),
            [.., '/'] => remote + Settings.Names.ForUpload(Path.GetFileName(Spelling(local))),
            _ => remote,
        };
        var mode = isStream ? DisplayMode.Stream : DisplayMode.OneFile;
        var request = Plan(local, remote, storing) with
        {
            Offset = Settings.RestartPoint,
            OpenSource = isStream ? () => scope.Ends.OpenSource(local) : null,
        };
        return scope.RunAsync(new JobSetup(IsUpload: true, mode), async job =>
        {
            job.Add(request);
            await job.RunAsync(scope.Cancel);
            await TidyAsync(job, [remote], storing);
        });
    }

    public Task PutManyAsync(List<string> locals, Storing storing, ListOptions options)
    {
        // Receivers often rely on the order: a marker file comes last.
        var connections = options.Confirmation is { IsAsking: true } ? 1 : Settings.Parallel ?? 1;
        Dictionary<string, string> given = [];
        return scope.RunAsync(new JobSetup(IsUpload: true, options.Mode) { Connections = connections }, async job =>
        {
            List<FoundFile> files = [];
            foreach (var local in locals)
                files.Add(new FoundFile(local, await DescribeAsync(local)));
            var chosen = await job.SelectAsync(files, options.Filter, scope.Cancel);
            await scope.CopyEachAsync(job, chosen, Claim, options.Confirmation);
            await TidyAsync(job, given.Keys, storing);
        });

        CopyRequest Claim(FoundFile file)
        {
            var remote = options.Folder is { } folder
                ? StorePath.Join(folder, Settings.Names.ForUpload(Path.GetFileName(file.Path)))
                : RemoteName(file.Path);
            if (!Settings.UniqueRemoteNames && !given.TryAdd(remote, file.Path))
                throw Failure.Remote($"both {given[remote]} and {file.Path} would be {remote}; the second is left out");
            return Plan(file.Path, remote, storing) with { Listed = file.Entry, RemovesSource = options.RemovesSource };
        }
    }

    // An atomic upload that was killed has left a name that no later one uses.
    private async Task TidyAsync(TransferJob job, IEnumerable<string> remotes, Storing storing)
    {
        if (storing != Storing.Atomic || job.Progress.Files == 0)
            return;
        try
        {
            foreach (var folder in remotes.Select(StorePath.Parent).Distinct())
                await job.RemoveLeftoversAsync(folder, scope.Cancel);
        }
        catch (StoreException)
        {
            // The uploads are done, and the next one will tidy up.
        }
    }

    // The upload itself will say what is wrong with a file that cannot be looked at.
    private async Task<FileEntry> DescribeAsync(string local)
    {
        var looking = scope.Local.StatAsync(local, scope.Cancel);
        return (await looking.SucceedsAsync() ? await looking : null) ?? new FileEntry(Path.GetFileName(local));
    }

    private string RemoteName(string local)
    {
        var kept = OnlyLastNames ? Path.GetFileName(local) : local;
        var name = Settings.Names.ForUpload(OnlyLastNames ? Path.GetFileName(Spelling(local)) : Spelling(local));
        // A file on the disk that is called ~ must not mean a home folder to the server.
        return name.FirstOrDefault() == kept.FirstOrDefault() ? StorePath.Join(".", name) : name;
    }

    private CopyRequest Plan(string local, string remote, Storing storing) => new(local, remote)
    {
        Mode = (storing, Settings.UniqueRemoteNames) switch
        {
            (Storing.Appending, _) => WriteMode.Append,
            (Storing.Atomic, true) => throw Failure.Usage("an atomic upload needs a known name; turn sunique off"),
            (Storing.Plain, true) => WriteMode.Unique,
            _ => WriteMode.Replace,
        },
        Staging = storing == Storing.Atomic ? Staging.Required : Staging.None,
        Resume = storing == Storing.Resuming ? ResumeMode.PartOrFile : ResumeMode.None,
        IsDelivery = true,
        IsText = scope.IsText,
    };
}
