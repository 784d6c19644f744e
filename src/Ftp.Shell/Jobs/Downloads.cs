using Ftp.Cli;
using Ftp.Shell.Lines;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Transfers;

namespace Ftp.Shell.Jobs;

/// <summary>What a command for many files adds to each of them.</summary>
internal sealed record ListOptions(Confirmation? Confirmation = null)
{
    public FileFilter Filter { get; init; } = new();

    public bool RemovesSource { get; init; }

    /// <summary>A folder of the target's that all go into, each under its last name.</summary>
    public string? Folder { get; init; }

    /// <summary>Between questions each file has a bar of its own; otherwise they share one.</summary>
    public DisplayMode Mode => Confirmation is { IsAsking: true } ? DisplayMode.Asking : DisplayMode.EachFile;
}

/// <summary>Turns remote names into downloads.</summary>
internal sealed class Downloads(JobScope scope)
{
    public LocalNaming Naming { get; } = new(scope.Disk, scope.Settings, scope.Glob, scope.Ends);

    private ShellSettings Settings => scope.Settings;

    /// <summary>Fetches one file to the local name that was typed, or else to the one that the rules give it.</summary>
    public Task GetAsync(string remote, string? typed, ResumeMode resume, int segments = 1) =>
        GetAsync(remote, Naming.Choose(remote, typed), resume, segments);

    public Task GetAsync(string remote, Destination to, ResumeMode resume, int segments = 1)
    {
        var isUnique = Settings.UniqueLocalNames && resume == ResumeMode.None && Settings.RestartPoint == 0
            && to.OpenStream is null && !scope.Disk.IsSpecial(to.Name);
        var local = isUnique ? DownloadNames.Unique(to.Name, scope.Disk.Exists) : to.Name;
        return scope.CopyAsync(new JobSetup(IsUpload: false, to.Mode), new CopyRequest(remote, local)
        {
            Mode = isUnique ? WriteMode.Unique : WriteMode.Replace,
            // Where pget cannot use segments, it goes on with a plain part.
            Resume = segments > 1 ? ResumeMode.Part : resume,
            Offset = Settings.RestartPoint,
            Segments = segments,
            IsText = scope.IsText,
            OpenTarget = to.OpenStream,
        });
    }

    /// <summary>Fetches what a pattern matches, each under its own name. No match is a failure.</summary>
    public Task GetMatchesAsync(string pattern, string? folder, ResumeMode resume)
    {
        return GetManyAsync(FindAsync, resume, new ListOptions { Folder = folder });

        async Task<List<FoundFile>> FindAsync(TransferJob job) =>
            await job.CreateGlob().ExpandAsync(pattern, scope.Cancel) is [_, ..] found
                ? found
                : throw Failure.Remote($"no files match {pattern}");
    }

    /// <summary>Fetches what a pattern matches in turn into a stream, or its only match into a file.</summary>
    public async Task GetIntoOneAsync(string pattern, Destination to, ResumeMode resume)
    {
        List<StoreException> flaws = [];
        var matches = await new Glob(scope.Files, flaws.Add).ExpandAsync(pattern, scope.Cancel);
        if (matches.Count == 0)
            throw flaws.FirstOrDefault() ?? Failure.Remote($"no files match {pattern}");
        if (to.OpenStream is null && matches.Count > 1)
            throw Failure.Usage($"{matches.Count} files match {pattern}, and {to.Name} names one");
        foreach (var match in matches)
            await GetAsync(match.Path, to, resume);
        if (flaws.Count > 0)
            throw flaws[0];
    }

    /// <summary>Fetches the files that <paramref name="find"/> names.</summary>
    public Task GetManyAsync(Func<TransferJob, Task<List<FoundFile>>> find, ResumeMode resume, ListOptions options)
    {
        var names = new DownloadNames(scope.Disk, Settings.Names) { OnlyLastNames = Settings.ActsAsFtpExe };
        var isSerial = options.Confirmation is { IsAsking: true } || Settings.Names.Map is { IsCommand: true };
        var isUnique = Settings.UniqueLocalNames && resume == ResumeMode.None;
        var setup = new JobSetup(IsUpload: false, options.Mode) { Connections = isSerial ? 1 : Settings.Parallel };
        return scope.RunAsync(setup, async job => await scope.CopyEachAsync(
            job, await job.SelectAsync(await find(job), options.Filter, scope.Cancel), Plan, options.Confirmation));

        CopyRequest Plan(FoundFile file)
        {
            if (Naming.MappedCommand(file.Path) is { } command)
            {
                return options.RemovesSource
                    ? throw Failure.Usage("--remove-source needs a file to keep the copy in")
                    : new CopyRequest(file.Path, command.Name) { OpenTarget = command.OpenStream };
            }
            var local = options.Folder is { } folder
                ? Path.Join(folder, names.For(StorePath.Name(file.Path)))
                : names.For(file.Path);
            return new CopyRequest(file.Path, names.Claim(local, file.Path, isUnique))
            {
                Mode = isUnique ? WriteMode.Unique : WriteMode.Replace,
                Resume = resume,
                ReplacesLink = true,
                RemovesSource = options.RemovesSource,
                IsText = scope.IsText,
                Listed = file.Entry,
            };
        }
    }
}
