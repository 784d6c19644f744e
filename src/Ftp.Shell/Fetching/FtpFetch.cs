using Ftp.Shell.Moving;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Transfers;
using Ftp.Transfers.Files;
using Ftp.Transfers.Sessions;

namespace Ftp.Shell.Fetching;

/// <summary>Works FTP URLs on the shell's own connection, which stays open while the site stays the same.</summary>
internal sealed class FtpFetch(
    Connections connections, Arrival arrival, ShellSettings settings, Downloads downloads, Uploads uploads,
    Patterns patterns)
{
    private IReadOnlyList<string> entered = [];
    private string? home;

    /// <summary>More URLs follow, so the way back to the login folder is worth a round trip.</summary>
    public bool ExpectsMore { get; set; }

    /// <summary>Logs in if need be, and enters the URL's folders.</summary>
    public async Task<Session> ArriveAsync(FtpUrl url, CancellationToken cancel)
    {
        var canStay = connections.SiteOf(onProxy: false) == url.Site && connections.First?.State.Login is not null
            && (home is not null || entered.SequenceEqual(url.Folders));
        if (!canStay)
        {
            await arrival.CloseAsync(onProxy: false);
            (entered, home) = ([], null);
            await OpenAsync(url.Site, cancel);
        }

        var session = connections.Require(onProxy: false);
        if (!entered.SequenceEqual(url.Folders))
        {
            if (entered.Count == 0 && ExpectsMore)
                home ??= await session.RunAsync(client => client.GetCurrentDirectoryAsync(cancel), cancel);
            var way = entered.Count == 0 ? url.Folders : url.Folders.Prepend(home!);
            await arrival.EnterAsync(way, onProxy: false, cancel);
            entered = url.Folders;
        }
        settings.Type = url.Type;
        return session;
    }

    public async Task GetAsync(FtpUrl url, Destination to, Resume resume, CancellationToken cancel) =>
        await downloads.GetAsync(await ArriveAsync(url, cancel), url.File, to, resume, cancel);

    /// <summary>Fetches what matches: each under its name, in turn into a stream, or the only one to a file.</summary>
    public async Task GetMatchesAsync(FtpUrl url, Destination? to, Resume resume, CancellationToken cancel)
    {
        var session = await ArriveAsync(url, cancel);
        List<Exception> flaws = [];
        var matches = await new Transfers.Trees.RemoteGlob(session, flaws.Add, cancel).ExpandAsync(url.Pattern!);
        if (matches.Count == 0)
            throw flaws.FirstOrDefault() ?? Failure.Remote($"no files match {url.File}");
        if (to is { OpenStream: null } && matches.Count > 1)
            throw Failure.Usage($"{matches.Count} files match {url.File}, and -o names one");
        if (to is null)
        {
            await downloads.GetManyAsync(session, _ => Task.FromResult(matches), resume, null, cancel);
        }
        else
        {
            foreach (var match in matches)
                await downloads.GetAsync(session, match.Path, to, resume, cancel);
        }
        if (flaws.Count > 0)
            throw flaws[0];
    }

    /// <summary>To a folder, each file goes under its own last name.</summary>
    public async Task PutAsync(FtpUrl url, List<string> words, CancellationToken cancel)
    {
        var locals = patterns.Local(words);
        if (locals.Count == 0)
            throw new Failure(ExitCode.Local, "there is nothing to upload");
        // Several files can only go to a folder, with or without the slash.
        if (locals.Count > 1)
            url = url with { Folders = [.. url.Steps], File = "" };
        var session = await ArriveAsync(url, cancel);
        await (locals is [var only]
            ? uploads.PutAsync(session, only, url.File.Length > 0 ? url.File : NameOf(only), Storing.Plain, cancel)
            : uploads.PutManyAsync(session, locals, local => Path.GetFileName(local), Storing.Plain, null, cancel));

        static string? NameOf(string local) => LocalEnds.IsStream(local) ? null : Path.GetFileName(local);
    }

    // A connection that is not logged in must not serve the next URL.
    private async Task OpenAsync(Site site, CancellationToken cancel)
    {
        try
        {
            await arrival.OpenAsync(site, onProxy: false, cancel);
        }
        catch
        {
            await connections.CloseAsync(onProxy: false);
            throw;
        }
    }
}
