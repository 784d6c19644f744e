using Ftp.Cli.Text;
using Ftp.Platform.Files;

namespace Ftp.Cli.Sites;

/// <summary>A name for a protocol, a server, a user and a folder.</summary>
internal sealed record Bookmark(string Name, string Url)
{
    public FtpUrl Place => FtpUrl.Parse(Url);

    public override string ToString() => $"{Name} {Url}";
}

/// <summary>
/// The file of bookmarks: a line with its version, and then a name and a URL on each. It has no passwords.
/// </summary>
internal sealed class Bookmarks(Disk disk, string? path)
{
    private const string Heading = "ftp-bookmarks 1";

    /// <summary>A damaged file is an error: passing over a line would send a script to the host of that name.</summary>
    public List<Bookmark> All() => [.. Read().Select(line => line.Bookmark).OfType<Bookmark>()];

    /// <summary>The site that a host's name stands for. A user that was named with it stays.</summary>
    public Site Resolve(Site site)
    {
        if (site.Bookmark is not null || All().Find(mark => IsNamed(mark, site.Host)) is not { } found)
            return site;
        var place = found.Place.Site;
        return place with
        {
            // The port in an old script is that of the old protocol.
            Port = place.Port ?? (place.IsSftp == true ? null : site.Port),
            User = site.User,
            Password = site.Password,
            IsSecure = place.IsSecure || (site.IsSecure && place.IsSftp != true),
            DefaultsToAnonymous = site.DefaultsToAnonymous && place.IsSftp != true,
            IsFromUrl = site.IsFromUrl,
            Bookmark = found,
        };
    }

    /// <summary>Adds, replaces or, for null, deletes a bookmark. Returns whether there was one of that name.</summary>
    public bool Set(string name, string? url)
    {
        var file = path ?? throw new Failure(ExitCode.Local, "there is no home folder to keep bookmarks in");
        if (name is "" or ['#' or '-', ..] || !name.All(c => char.IsLetterOrDigit(c) || c is '.' or '-' or '_'))
            throw Failure.Usage("a bookmark's name is made of letters, digits, dots, dashes and underscores");
        return Failure.Naming(file, () =>
        {
            // The file may be a link into the user's collection of settings.
            var real = disk.FollowLinks(file)[^1];
            using var turn = StateFiles.Lock(disk, file);
            var lines = Read().ToLookup(line => line.Bookmark is { } mark && IsNamed(mark, name));
            var others = lines[false].Select(line => line.Text).Prepend(Heading);
            disk.WriteAtomically(real, real + ".new", url is null ? others : others.Append($"{name} {url}"));
            return lines[true].Any();
        });
    }

    private static bool IsNamed(Bookmark mark, string name) =>
        mark.Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    // The lines after the heading. A comment or a blank line has no bookmark.
    private List<(string Text, Bookmark? Bookmark)> Read()
    {
        if (path is null || !disk.IsFile(path))
            return [];
        var lines = TextLines.OfFile(disk, path).Index().SkipWhile(line => line.Item.Trim() == "").ToList();
        if (lines is [var first, ..] && first.Item.Trim().Replace('\u00A0', ' ') != Heading)
            throw Damaged(first.Index, $"\"{Heading}\"; the file is damaged, or from a newer version");
        return [.. lines.Skip(1).Select(line => (line.Item, Parse(line.Item, line.Index)))];

        Bookmark? Parse(string line, int index) =>
            line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) switch
            {
                [] or [['#', ..], ..] => null,
                [var name, var url, .. var rest] when FtpUrl.IsScheme(UrlText.SchemeOf(url))
                    && rest is [] or [['#', ..], ..] =>
                    new Bookmark(name, url),
                _ => throw Damaged(index, "a name, and an ftp://, ftps:// or sftp:// URL"),
            };

        Failure Damaged(int index, string expected) => Failure.Usage($"{path}:{index + 1}: expected {expected}");
    }
}
