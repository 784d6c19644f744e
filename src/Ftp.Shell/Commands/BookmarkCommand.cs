using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Shell.Output;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class BookmarkCommand(Connections connections, Bookmarks bookmarks, Printer printer)
{
    public Command Command => new("bookmark", "Add, list or delete names for places.", Traits.None,
        [Choice("add", "list", "delete").Optional, new Argument("name", ArgumentKind.Host).Optional,
            Text("url").Optional],
        RunAsync)
    {
        Details =
            "A bookmark keeps the protocol, user, host, port and folder of the URL, or of this connection, but no "
            + "password. It stands wherever a host does, ahead of a host of that name.",
        Example = "bookmark add partner sftp://ada@files.example.org/inbox",
    };

    private async Task RunAsync(Call call)
    {
        switch (call.Arguments)
        {
            case [] or ["list"]:
                bookmarks.All().ForEach(mark => printer.Line(mark.ToString()));
                break;
            case ["add", var name, .. var rest] when rest.Count < 2:
                var url = rest is [var typed] ? Clean(typed) : await CurrentUrlAsync(call);
                bookmarks.Set(name, url);
                printer.Note($"Bookmark {name} is {url}");
                break;
            case ["delete", var name]:
                if (!bookmarks.Set(name, null))
                    throw Failure.Usage($"there is no bookmark {name}");
                break;
            default:
                throw call.Misuse();
        }
    }

    private string Clean(string typed)
    {
        var url = FtpUrl.Parse(typed.Contains("://", StringComparison.Ordinal) ? typed : $"ftp://{typed}");
        if (url.Site.Password is not null)
            printer.Warn("the password is not kept; ~/.netrc can hold it");
        return FtpUrl.Of(url.Site, url.Steps);
    }

    private async Task<string> CurrentUrlAsync(Call call)
    {
        var connection = connections.Require(call);
        var site = connection.Site with { User = connection.User };
        if (connection is FtpConnection { IsGated: false } ftp)
        {
            site = site with
            {
                Port = ftp.Store.Port == Site.UsualPort ? site.Port : ftp.Store.Port,
                IsSecure = site.IsSecure || ftp.Store.Options.Tls.Mode is FtpTlsMode.Required or FtpTlsMode.Implicit,
            };
        }
        return FtpUrl.Of(site, connection.IsLoggedIn ? [await connection.GetFolderAsync(call.Cancel)] : []);
    }
}
