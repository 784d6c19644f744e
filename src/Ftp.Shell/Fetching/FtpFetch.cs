using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Shell.Jobs;
using Ftp.Shell.Names;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Transfers;

namespace Ftp.Shell.Fetching;

/// <summary>Works FTP URLs on the shell's own connection, which stays open while the site stays the same.</summary>
internal sealed class FtpFetch(
    Connections connections, OpenCommand openCommand, Opening opening, ShellSettings settings, JobRunner jobs)
{
    private IReadOnlyList<string> entered = [];
    private string? home;

    /// <summary>More URLs follow, so the way back to the login folder is worth a round trip.</summary>
    public bool ExpectsMore { get; set; }

    /// <summary>Logs in if need be, and enters the URL's folders.</summary>
    public async Task<Connection> ArriveAsync(FtpUrl url, CancellationToken cancel)
    {
        var site = opening.Resolve(url.Site);
        var canStay = connections.First is { IsLoggedIn: true } open && open.Site == site
            && (home is not null || entered.SequenceEqual(url.Folders));
        if (!canStay)
        {
            await openCommand.CloseAsync(onProxy: false);
            (entered, home) = ([], null);
            await OpenAsync(site, cancel);
        }

        var connection = connections.Require(onProxy: false);
        if (!entered.SequenceEqual(url.Folders))
        {
            if (entered.Count == 0 && ExpectsMore)
                home ??= await connection.GetFolderAsync(cancel);
            var way = entered.Count == 0 ? url.Folders : url.Folders.Prepend(home!);
            await openCommand.EnterAsync(way, onProxy: false, cancel);
            entered = url.Folders;
        }
        settings.Type = url.Type == FtpType.Ascii ? TransferType.Ascii : TransferType.Binary;
        return connections.Require(onProxy: false);
    }

    public Task GetAsync(FtpUrl url, Destination to, ResumeMode resume, CancellationToken cancel) =>
        RunAsync(url, scope => new Downloads(scope).GetAsync(url.File, to, resume), cancel);

    /// <summary>Fetches what matches: each under its name, in turn into a stream, or the only one to a file.</summary>
    public Task GetMatchesAsync(FtpUrl url, Destination? to, ResumeMode resume, CancellationToken cancel) =>
        RunAsync(url, scope => to is not null
            ? new Downloads(scope).GetIntoOneAsync(url.Pattern!, to, resume)
            : new Downloads(scope).GetMatchesAsync(url.Pattern!, folder: null, resume), cancel);

    /// <summary>To a folder, each file goes under its own last name.</summary>
    public async Task PutAsync(FtpUrl url, List<string> words, CancellationToken cancel)
    {
        List<string> locals = [];
        await jobs.RunAsync(
            new LocalStore(), "localhost", scope => Task.FromResult(locals = scope.FindLocal(words)), cancel);
        if (locals.Count == 0)
            throw new Failure(ExitCode.Local, "there is nothing to upload");
        // Several files can only go to a folder, with or without the slash.
        if (locals.Count > 1)
            url = url with { Folders = [.. url.Steps], File = "" };
        await RunAsync(url, scope => locals is [var only]
            ? new Uploads(scope).PutAsync(only, url.File.Length > 0 ? url.File : NameOf(only), Storing.Plain)
            : new Uploads(scope).PutManyAsync(locals, Storing.Plain, new ListOptions { Folder = "." }), cancel);

        static string? NameOf(string local) =>
            LocalEnds.IsStream(local) ? null : StorePath.Join(".", Path.GetFileName(local));
    }

    private async Task RunAsync(FtpUrl url, Func<JobScope, Task> work, CancellationToken cancel)
    {
        var store = (await ArriveAsync(url, cancel)).Remote;
        await jobs.RunAsync(store, store.Host, work, cancel);
    }

    // A connection that is not logged in must not serve the next URL.
    private async Task OpenAsync(Site site, CancellationToken cancel)
    {
        try
        {
            await openCommand.OpenAsync(site, onProxy: false, cancel);
        }
        catch
        {
            await connections.CloseAsync(onProxy: false);
            throw;
        }
    }
}
