using Ftp.Platform.Files;
using Ftp.Server.Connections;
using Ftp.Server.Files;

namespace Ftp.Server.Listings;

/// <summary>The little of ls that FTP needs. Names that start with a dot are always shown.</summary>
internal sealed class Lister(UserFiles files, WorkingFolder folder, LongFormat longFormat)
{
    /// <summary>Reads the options, unless the whole argument is the name of a file.</summary>
    public ListOptions Understand(string argument) =>
        argument.StartsWith('-') && files.Find(folder.Resolve(argument)) is not null && !IsUsualOption(argument)
            ? new("", argument)
            : ListOptions.Parse(argument);

    /// <summary>The lines of a listing. A name that cannot be listed throws here, before any line is taken.</summary>
    public IEnumerable<string> Lines(ListOptions options)
    {
        if (folder.Expand(options.Name) is { } matches)
        {
            var found = matches.Select(name => files.Find(VirtualPath.Resolve(folder.Path, name), name));
            return matches.Count > 0
                ? Format([.. found.OfType<NamedFile>()], options)
                : throw new RefusalException(550, $"{options.Name}: No files match.");
        }
        var path = folder.Resolve(options.Name);
        if (options.ShowsFolderItself || !files.IsFolder(path))
            return Format([files.Entry(path, options.Name == "" ? "." : options.Name)], options);
        if (options.IsRecursive)
            return Tree(path, options.Name == "" ? "." : options.Name, files.Entries(path), options, depth: 0);
        if (options.Letters != "")
            return Format(WithDots(path, files.Entries(path), options), options);
        // A plain NLST gives names that RETR can take, and needs to know nothing else about them.
        var prefix = options.Name == "." ? "" : options.Name;
        return files.Names(path).Order(StringComparer.Ordinal).Select(name => VirtualPath.Join(prefix, name));
    }

    // Clients send these on their own, so a file of such a name must not take over every listing of its folder.
    private static bool IsUsualOption(string argument) => argument[1..].All("aAlLRF1".Contains);

    // Links are not followed, so there are no loops.
    private IEnumerable<string> Tree(
        string path, string shownAs, List<NamedFile> entries, ListOptions options, int depth)
    {
        if (depth > ServerLimits.RecursiveListingDepth)
            throw new RefusalException(451, $"Folders nest more than {ServerLimits.RecursiveListingDepth} deep.");
        yield return $"{shownAs}:";
        foreach (var line in Format(WithDots(path, entries, options), options))
            yield return line;
        foreach (var entry in entries.Where(entry => entry.Status.Type == FileType.Folder))
        {
            yield return "";
            var (inner, innerName) = (VirtualPath.Join(path, entry.Name), VirtualPath.Join(shownAs, entry.Name));
            foreach (var line in Subtree(inner, innerName, options, depth + 1))
                yield return line;
        }
    }

    private IEnumerable<string> Subtree(string path, string shownAs, ListOptions options, int depth)
    {
        try
        {
            return Tree(path, shownAs, files.Entries(path), options, depth);
        }
        catch (IOException failure)
        {
            return [$"{shownAs}: {failure.Message}"];
        }
    }

    private List<NamedFile> WithDots(string path, List<NamedFile> entries, ListOptions options) => options.ShowsDots
        ? [new(".", files.Status(path)), new("..", files.Status(VirtualPath.Parent(path))), .. entries]
        : entries;

    private IEnumerable<string> Format(List<NamedFile> entries, ListOptions options)
    {
        IEnumerable<NamedFile> ordered = options.SortsBySize ? entries.OrderByDescending(entry => entry.Status.Size)
            : options.SortsByTime ? entries.OrderByDescending(entry => entry.Status.Modified)
            : entries;
        var now = DateTimeOffset.UtcNow;
        return (options.IsReversed ? ordered.Reverse() : ordered).Select(entry => options.IsLong
            ? longFormat.Line(entry, now)
            : entry.Name + (options.MarksTypes ? Mark(entry.Status) : ""));
    }

    private static string Mark(FileStatus status) => status.Type switch
    {
        FileType.Folder => "/",
        FileType.Link => "@",
        FileType.Regular when (status.Permissions & 0b001_001_001) != 0 => "*",
        _ => "",
    };
}
