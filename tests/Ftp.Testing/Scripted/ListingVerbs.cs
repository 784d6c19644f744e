using System.IO.Enumeration;
using System.Text.RegularExpressions;

namespace Ftp.Testing;

/// <summary>How a scripted server describes its files.</summary>
internal static partial class ListingVerbs
{
    public static string UnixLine(Node node)
    {
        var (mode, size, name) = node.Kind switch
        {
            NodeKind.Folder => ("drwxr-xr-x", $"{node.Size}", node.Name),
            NodeKind.Link => ("lrwxrwxrwx", $"{node.Target!.Length}", $"{node.Name} -> {node.Target}"),
            NodeKind.Device => ("crw-rw-rw-", "1,   3", node.Name),
            _ => ("-rw-r--r--", $"{node.Size}", node.Name),
        };
        var isRecent = (DateTimeOffset.UtcNow - node.Modified).Duration() < TimeSpan.FromDays(180);
        var date = node.Modified.UtcDateTime.ToString(isRecent ? "MMM dd HH:mm" : "MMM dd  yyyy");
        return $"{mode}   1 owner    group    {size,8} {date} {name}";
    }

    public static string FactsLine(Node node)
    {
        var type = node.Kind switch
        {
            NodeKind.Folder => "dir",
            NodeKind.Link => $"OS.unix=slink:{node.Target}",
            NodeKind.Device => "OS.unix=chr-1/3",
            _ => "file",
        };
        var time = node.Modified.UtcDateTime.ToString(UsualVerbs.TimeFormat);
        return $"type={type};size={node.Size};modify={time}; {node.Name}";
    }

    public static string Status(Talk talk)
    {
        if (talk.Argument == "")
            return "211 Connected";
        return Lines(talk) is { } lines ? string.Join('\n', ["213-Status", .. lines, "213 End"]) : UsualVerbs.Missing;
    }

    public static string Facts(Talk talk)
    {
        if ((TransferVerbs.FileOf(talk) ?? talk.Files.Find(talk.Path)) is not { } node)
            return UsualVerbs.Missing;
        var path = $"/{talk.Files.Resolve(talk.Path).TrimStart('/')}";
        return $"250-Facts\n {talk.Script.FactsLine(node with { Name = path })}\n250 End";
    }

    /// <summary>The listing of the folder, file or pattern in the argument; null if there is no such thing.</summary>
    public static IEnumerable<string>? Lines(Talk talk)
    {
        var takesFlags = talk.Verb != "MLSD" && !talk.Files.Exists(talk.Path);
        var name = takesFlags ? Flags().Replace(talk.Argument, "") : talk.Argument;
        var isFolder = talk.Files.Find(talk.PathOf(name)) is { IsFolder: true };
        var prefix = !isFolder ? name[..(name.LastIndexOf('/') + 1)]
            : name is "" or "." ? "" : $"{name.TrimEnd('/')}/";
        var pattern = MemoryTree.Leaf(talk.PathOf(name));
        var nodes = Children(talk, talk.PathOf(prefix)).Where(node => isFolder || node.Name == pattern
            || FileSystemName.MatchesSimpleExpression(pattern, node.Name, ignoreCase: false)).ToList();
        if (!isFolder && (nodes.Count == 0 || talk.Verb == "MLSD"))
            return null;
        return talk.Script.Editing(talk, nodes.Select(talk.Verb switch
        {
            "NLST" => node => prefix + node.Name,
            "MLSD" => talk.Script.FactsLine,
            _ => talk.Script.LongLine,
        }));
    }

    public static IEnumerable<Node> Planted(Talk talk) =>
        talk.Script.Planted.Select(file => new Node(file.Key, NodeKind.File, file.Value, MemoryTree.Past));

    private static IEnumerable<Node> Children(Talk talk, string folder) =>
        talk.Files.Resolve(folder) == talk.Files.Resolve(talk.Script.Home)
            ? Planted(talk).Concat(talk.Files.Children(folder))
            : talk.Files.Children(folder);

    [GeneratedRegex("^(-[A-Za-z]+( |$))+")]
    private static partial Regex Flags();
}
