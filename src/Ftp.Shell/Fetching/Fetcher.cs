using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Platform.Files;
using Ftp.Shell.Lines;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Startup;
using Ftp.Transfers;

namespace Ftp.Shell.Fetching;

/// <summary>Takes the URLs of the command line in turn, and decides where each is saved.</summary>
internal sealed class Fetcher(
    Invocation invocation, ShellSettings settings, Disk disk, LocalNaming naming, FtpFetch ftp, WebFetch web,
    Outcome outcome, Printer printer)
{
    private string? output = invocation.Output;

    private ResumeMode Resume => invocation.Resumes ? ResumeMode.PartOrFile : ResumeMode.None;

    public static bool IsFetch(string operand) => UrlText.SchemeOf(operand) is not null || FtpUrl.IsClassic(operand);

    /// <summary>Returns whether the last URL was a folder, in which the shell is now open.</summary>
    public async Task<bool> RunAsync(CancellationToken cancel)
    {
        var operands = invocation.Operands;
        if (invocation.UploadTo is { } target)
        {
            if (operands.Count == 0)
                throw Failure.Usage("-u needs the files to upload after its URL");
            await ftp.PutAsync(FtpUrl.Parse(target), operands, cancel);
            return false;
        }

        printer.IsDiverted = output == "-";
        var isOpen = false;
        foreach (var (index, url) in operands.Index())
        {
            ftp.ExpectsMore = index < operands.Count - 1;
            try
            {
                isOpen = await FetchAsync(url, cancel);
            }
            catch (Exception failure) when (Failure.IsExpected(failure))
            {
                isOpen = false;
                if (FtpUrl.IsClassic(url) && url.Split(':') is [var host, var port] && ushort.TryParse(port, out _))
                    printer.Warn($"{url} names the file {port}; for a port, write: ftp {host} {port}");
                outcome.Handle(failure, isOfTransfer: true);
            }
            printer.ThrowIfBroken();
        }
        // Unless commands follow, the server's farewell must stay out of the file too.
        printer.IsDiverted &= !isOpen && invocation.Scripts.Count == 0;
        return isOpen;
    }

    private async Task<bool> FetchAsync(string text, CancellationToken cancel)
    {
        switch (UrlText.SchemeOf(text))
        {
            case null when text.StartsWith("about:", StringComparison.OrdinalIgnoreCase):
                printer.Line(text[6..].ToLowerInvariant() switch
                {
                    "version" => Switches.Version,
                    "ftp" => $"{Switches.Version}: the classic FTP shell, with TLS and mirrors. See ftp(1).",
                    _ => throw UrlText.Bad(text, "the topics are about:ftp and about:version"),
                });
                return false;
            case null or "ftp" or "ftps" or "sftp":
                return await FetchFtpAsync(text, cancel);
            case "http" or "https":
                var address = WebClients.Parse(text);
                await FetchWebAsync(address, Choose(UrlText.Decode(address.AbsolutePath), text), cancel);
                return false;
            case "file":
                var path = text[7..].Split('/', 2) is ["" or "localhost", var rest]
                    ? "/" + UrlText.Decode(rest)
                    : throw UrlText.Bad(text, "a file URL starts with file:///");
                await web.CopyAsync(path, Choose(path, text), cancel);
                return false;
            default:
                throw UrlText.Bad(text, "the schemes are ftp, ftps, sftp, http, https and file");
        }
    }

    private async Task<bool> FetchFtpAsync(string text, CancellationToken cancel)
    {
        var url = FtpUrl.Parse(text);
        if (url.File.Length == 0)
        {
            if (output is not null)
                throw UrlText.Bad(text, "-o needs a file, and this is a folder");
            await ftp.ArriveAsync(url, cancel);
            return true;
        }

        if (url.Pattern is not null && settings.Globbing)
        {
            if (output is not null && disk.IsFolder(output))
                throw UrlText.Bad(text, "with wildcards, -o cannot be a folder; -g takes them literally");
            await ftp.GetMatchesAsync(url, output is null ? null : Choose("", text), Resume, cancel);
        }
        else if (UrlText.SchemeOf(text) == "ftp" && web.HasProxyFor(url.Site))
        {
            await FetchWebAsync(WebClients.Parse(text), Choose(url.File, text), cancel);
        }
        else
        {
            await ftp.GetAsync(url, Choose(url.File, text), Resume, cancel);
        }
        return false;
    }

    private async Task FetchWebAsync(Uri address, Destination to, CancellationToken cancel)
    {
        try
        {
            await web.FetchAsync(address, to, cancel);
        }
        catch (FtpRedirect redirect)
        {
            // The server that redirects chooses this host, so none of the user's own logins may go to it.
            var url = FtpUrl.Parse(redirect.Target.AbsoluteUri);
            var (user, password) = (url.Site.User ?? "anonymous", url.Site.Password ?? "anonymous@");
            if (url.File.Length == 0)
                throw Failure.Remote($"{WebClients.Show(address)}: it redirects to a folder on an FTP server");
            url = url with { Site = url.Site with { User = user, Password = password } };
            await ftp.GetAsync(url, to, Resume, cancel);
        }
    }

    // A file that -o names is for the first URL only; a stream or a folder is for all.
    private Destination Choose(string path, string url)
    {
        if (output is not { } typed)
            return new Destination(UrlText.LocalName(path, url));
        var to = naming.Choose(StorePath.Name(path), typed);
        if (to.OpenStream is null && !disk.IsFolder(typed))
            output = null;
        return to;
    }
}
