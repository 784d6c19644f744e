using System.IO.Abstractions;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Ftp.Connecting;
using Ftp.Shell.Lines;
using Ftp.Shell.Moving;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Transfers;
using Ftp.Transfers.Local;

namespace Ftp.Shell.Fetching;

/// <summary>A web server has sent us on to an FTP server.</summary>
internal sealed class FtpRedirect(Uri target) : Exception
{
    public Uri Target => target;
}

/// <summary>Fetches http:// and https:// URLs, file:// ones, and ftp:// ones through an HTTP proxy.</summary>
internal sealed class WebFetch(
    IFileSystem files, ShellSettings settings, Jobs jobs, WebClients clients, Credentials credentials,
    Dialogue dialogue)
{
    public const int MostRedirects = 20;

    public bool Resumes { get; init; }

    public bool BypassesCaches { get; init; }

    /// <summary>Null for the program's own name and version.</summary>
    public string? Agent { get; init; }

    /// <summary>A proxy would do the FTP itself, and so could not honour a demand for TLS.</summary>
    public bool HasProxyFor(Site site) => settings.Tls.Options.Mode is FtpTlsMode.Preferred or FtpTlsMode.Off
        && Proxies.Choose(settings.Proxies.Ftp, settings.Proxies, site.Host, site.Port ?? Opener.UsualPort)
            is { Scheme: "http" };

    public Task FetchAsync(Uri address, Destination to, CancellationToken cancel)
    {
        var login = new WebLogin(address, credentials, dialogue);
        return RunAsync(WebClients.Show(address), address.Host, to, async (offset, stop) =>
        {
            var response = await FollowAsync(address, login, offset, stop);
            return await BodyOfAsync(address, response, offset, stop);
        }, cancel);
    }

    public Task CopyAsync(string path, Destination to, CancellationToken cancel) =>
        RunAsync(path, "localhost", to, (offset, _) => Task.FromResult(Failure.Naming(path, () =>
        {
            var file = files.OpenToRead(path);
            if (!file.CanSeek)
                return new Body(file, 0, default);
            var stamp = new FileStamp(file.Length, files.File.GetLastWriteTimeUtc(path));
            return new Body(file, file.Position = Math.Min(offset, file.Length), stamp) { CanResume = true };
        })), cancel);

    private static async Task<Body> BodyOfAsync(
        Uri address, HttpResponseMessage response, long offset, CancellationToken cancel)
    {
        var (status, facts) = ((int)response.StatusCode, response.Content.Headers);
        if (status is 200 or 203 or 204)
        {
            var stamp = new FileStamp(facts.ContentLength, facts.LastModified);
            return new Body(await response.Content.ReadAsStreamAsync(cancel), 0, stamp)
            {
                CanResume = offset == 0 && response.Headers.AcceptRanges.Contains("bytes"),
            };
        }
        var whole = new FileStamp(facts.ContentRange?.Length, facts.LastModified);
        if (status == 206 && facts.ContentRange?.From == offset)
            return new Body(await response.Content.ReadAsStreamAsync(cancel), offset, whole) { CanResume = true };

        using (response)
        {
            if (status == 416 && offset > 0 && whole.Size is { } size)
                return new Body(Stream.Null, size, whole) { CanResume = true };
            var message = $"{WebClients.Show(address)}: {status} {response.ReasonPhrase}";
            throw status switch
            {
                206 => new FtpTransferException($"{message}, but not the part asked for") { MustStartOver = true },
                401 => new Failure(ExitCode.Login, message),
                407 => new Failure(ExitCode.Login, $"{message}; write the proxy as http://USER:PASSWORD@HOST:PORT"),
                _ => Failure.Remote(message),
            };
        }
    }

    private Task RunAsync(string source, string host, Destination to, BodyOpener open, CancellationToken cancel) =>
        jobs.WatchAsync(host, to.Telling, watcher =>
            new BodyDownload(settings.ForMoves(files), settings.Session, source, to, open) { Resumes = Resumes }
                .RunAsync(watcher, cancel));

    private async Task<HttpResponseMessage> FollowAsync(
        Uri address, WebLogin login, long offset, CancellationToken cancel)
    {
        for (var hops = 0; hops <= MostRedirects; hops++)
        {
            var response = await clients.SendAsync(
                address, headers => Fill(headers, login.For(address), offset), cancel);
            if (response.StatusCode == HttpStatusCode.Unauthorized && login.TryFind(address, cancel))
            {
                response.Dispose();
                continue;
            }
            var isRedirect = (int)response.StatusCode is 301 or 302 or 303 or 307 or 308;
            if (!isRedirect || response.Headers.Location is not { } next)
                return response;
            response.Dispose();
            address = Redirected(address, next);
        }
        throw Failure.Remote($"{WebClients.Show(address)}: more than {MostRedirects} redirects");
    }

    private Uri Redirected(Uri from, Uri location)
    {
        // On Unix a Location of "/path" parses as a file's absolute name, so it is resolved from its text.
        _ = Uri.TryCreate(from, location.OriginalString, out var to);
        if (to is not { Scheme: "http" or "https" or "ftp" or "ftps" } || !UrlText.HasHost(to))
            throw Failure.Remote($"{WebClients.Show(from)}: a redirect to no web or FTP server is not followed");
        if (settings.Tls.IsStrict && from.Scheme == "https" && to.Scheme == "http")
            throw new Failure(ExitCode.Tls, $"{WebClients.Show(from)}: a redirect to plain HTTP is not followed");
        return to.Scheme is "http" or "https" ? to : throw new FtpRedirect(to);
    }

    private void Fill(HttpRequestHeaders headers, string? login, long offset)
    {
        var agent = Agent?.ReplaceLineEndings(" ") ?? Startup.Switches.Version.Replace(' ', '/');
        headers.TryAddWithoutValidation("User-Agent", agent);
        headers.TryAddWithoutValidation("Accept", "*/*");
        if (login is not null)
            headers.Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(login)));
        if (offset > 0)
            headers.Range = new RangeHeaderValue(offset, null);
        if (BypassesCaches)
        {
            headers.CacheControl = new CacheControlHeaderValue { NoCache = true };
            headers.Pragma.Add(new NameValueHeaderValue("no-cache"));
        }
    }
}
