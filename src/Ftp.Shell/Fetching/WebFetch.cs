using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Shell.Jobs;
using Ftp.Shell.Lines;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Transfers;

namespace Ftp.Shell.Fetching;

/// <summary>A web server has sent us on to an FTP server.</summary>
internal sealed class FtpRedirect(Uri target) : Exception, IHandOver
{
    public Uri Target => target;
}

/// <summary>Fetches http:// and https:// URLs, file:// ones, and ftp:// ones through an HTTP proxy.</summary>
internal sealed class WebFetch(
    ShellSettings settings, JobRunner jobs, WebClients clients, Credentials credentials, Dialogue dialogue)
{
    public const int MostRedirects = 20;

    public bool Resumes { get; init; }

    public bool BypassesCaches { get; init; }

    /// <summary>Null for the program's own name and version.</summary>
    public string? Agent { get; init; }

    /// <summary>A proxy would do the FTP itself, and so could not honour a demand for TLS.</summary>
    public bool HasProxyFor(Site site) => settings.Tls.Options.Mode is FtpTlsMode.Preferred or FtpTlsMode.Off
        && Proxies.Choose(settings.Proxies.Ftp, settings.Proxies, site.Host, site.Port ?? Site.UsualPort)
            is { Scheme: "http" };

    public Task FetchAsync(Uri address, Destination to, CancellationToken cancel)
    {
        var login = new WebLogin(address, credentials, dialogue);
        var store = new HttpStore(
            (options, stop) => FollowAsync(address, login, options, stop), clients, settings.Options.Timeout)
        {
            RetriesFirstRequest = settings.Retry.Delay is not null,
        };
        return RunAsync(store, address.Host, WebClients.Show(address), to, cancel);
    }

    public Task CopyAsync(string path, Destination to, CancellationToken cancel) =>
        RunAsync(new LocalStore(), "localhost", path, to, cancel);

    private Task RunAsync(IFileStore store, string host, string source, Destination to, CancellationToken cancel) =>
        jobs.RunAsync(store, host, scope =>
        {
            scope.Settings.Type = TransferType.Binary;
            return new Downloads(scope).GetAsync(source, to, Resumes ? ResumeMode.PartOrFile : ResumeMode.None);
        }, cancel);

    private async Task<(Uri Address, HttpResponseMessage Response)> FollowAsync(
        Uri address, WebLogin login, ReadOptions options, CancellationToken cancel)
    {
        for (var hops = 0; hops <= MostRedirects; hops++)
        {
            var response =
                await clients.SendAsync(address, headers => Fill(headers, login.For(address), options), cancel);
            var schemes = response.Headers.WwwAuthenticate.Select(challenge => challenge.Scheme);
            if (response.StatusCode == HttpStatusCode.Unauthorized && login.TryFind(address, schemes, cancel))
            {
                response.Dispose();
                continue;
            }
            var isRedirect = (int)response.StatusCode is 301 or 302 or 303 or 307 or 308;
            if (!isRedirect || response.Headers.Location is not { } next)
                return (address, response);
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

    private void Fill(HttpRequestHeaders headers, string? login, ReadOptions options)
    {
        var agent = Agent?.ReplaceLineEndings(" ") ?? Startup.Switches.Version.Replace(' ', '/');
        headers.TryAddWithoutValidation("User-Agent", agent);
        headers.TryAddWithoutValidation("Accept", "*/*");
        if (login is not null)
            headers.Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(login)));
        if (options.Offset > 0)
        {
            headers.Range = new RangeHeaderValue(options.Offset, null);
            // The server then sends all of a file that has changed. It may not compare weak tags.
            if (options.Expected?.Tag is ['"', ..] tag)
                headers.TryAddWithoutValidation("If-Range", tag);
            else if (options.Expected?.Modified is { } time)
                headers.IfRange = new RangeConditionHeaderValue(time);
        }
        if (BypassesCaches)
        {
            headers.CacheControl = new CacheControlHeaderValue { NoCache = true };
            headers.Pragma.Add(new NameValueHeaderValue("no-cache"));
        }
    }
}
