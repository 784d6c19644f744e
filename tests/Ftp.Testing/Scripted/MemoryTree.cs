using System.Collections.Concurrent;
using System.Text;

namespace Ftp.Testing;

public enum NodeKind
{
    File,
    Folder,
    Link,
    Device,
}

/// <summary>One name of a <see cref="MemoryTree"/>.</summary>
public sealed record Node(string Name, NodeKind Kind, byte[] Content, DateTimeOffset Modified, string? Target = null)
{
    public bool IsFolder => Kind == NodeKind.Folder;

    public int Size => Kind == NodeKind.File ? Content.Length : 4096;
}

/// <summary>The files of a scripted server. Names are paths from its root, with or without the first slash.</summary>
public sealed class MemoryTree
{
    private const int MostLinks = 40;

    private readonly ConcurrentDictionary<string, Node> nodes = new() { [""] = new("", NodeKind.Folder, [], Past) };

    /// <summary>The time of whatever was not given one.</summary>
    public static DateTimeOffset Past => new(2020, 9, 13, 12, 26, 40, TimeSpan.Zero);

    public Node? Find(string name) => nodes.GetValueOrDefault(Resolve(name));

    public bool Exists(string name) => Find(name) is not null;

    public byte[] Read(string name) => Get(name).Content;

    public string ReadText(string name) => Encoding.UTF8.GetString(Read(name));

    public DateTimeOffset Modified(string name) => Get(name).Modified;

    /// <summary>Writes a file, and the folders above it.</summary>
    public void Write(string name, byte[] content, DateTimeOffset? modified = null) =>
        Put(name, new("", NodeKind.File, content, modified ?? Past));

    public void Write(string name, string text, DateTimeOffset? modified = null) =>
        Write(name, Encoding.UTF8.GetBytes(text), modified);

    public void MakeFolder(string name, DateTimeOffset? modified = null) =>
        Put(name, new("", NodeKind.Folder, [], modified ?? Past));

    public void MakeLink(string name, string target) => Put(name, new("", NodeKind.Link, [], Past, target));

    public void MakeDevice(string name) => Put(name, new("", NodeKind.Device, [], Past));

    /// <summary>Deletes a name and all that is below it. A link is not followed.</summary>
    public void Delete(string name)
    {
        foreach (var path in Below(Unfollowed(name)))
            nodes.TryRemove(path, out _);
    }

    /// <summary>Every file at or below a folder, by its name from there.</summary>
    public SortedDictionary<string, byte[]> Snapshot(string folder = "")
    {
        var prefix = Resolve(folder) + "/";
        var files = nodes.Where(pair => pair.Value.Kind == NodeKind.File)
            .Where(pair => pair.Key.StartsWith(prefix, StringComparison.Ordinal))
            .ToDictionary(pair => pair.Key[prefix.Length..], pair => pair.Value.Content);
        return new(files, StringComparer.Ordinal);
    }

    internal static string Parent(string path) => path[..Math.Max(0, path.LastIndexOf('/'))];

    internal static string Leaf(string path) => path[(path.LastIndexOf('/') + 1)..];

    internal Node? FindUnfollowed(string name) => nodes.GetValueOrDefault(Unfollowed(name));

    internal IEnumerable<Node> Children(string folder)
    {
        var path = Resolve(folder);
        return nodes.Where(pair => pair.Key != "" && Parent(pair.Key) == path)
            .Select(pair => pair.Value).OrderBy(node => node.Name, StringComparer.Ordinal);
    }

    internal void Touch(string name, DateTimeOffset modified) => Put(name, Get(name) with { Modified = modified });

    internal void Move(string from, string to)
    {
        var source = Unfollowed(from);
        var moved = Below(source).Select(path => (Name: to + path[source.Length..], Node: nodes[path])).ToList();
        Delete(from);
        foreach (var (name, node) in moved)
            Put(name, node);
    }

    /// <summary>The path without links, dots or a last slash. That of the root is empty.</summary>
    internal string Resolve(string name)
    {
        var (path, links) = ("", 0);
        var steps = new Stack<string>(name.Split('/').Reverse());
        while (steps.TryPop(out var step))
        {
            var next = step switch { "" or "." => path, ".." => Parent(path), _ => $"{path}/{step}" };
            if (nodes.GetValueOrDefault(next)?.Target is not { } target || ++links > MostLinks)
            {
                path = next;
                continue;
            }
            path = target.StartsWith('/') ? "" : path;
            foreach (var part in target.Split('/').Reverse())
                steps.Push(part);
        }
        return path;
    }

    private string Unfollowed(string name) =>
        Leaf(name) is "" or "." or ".." ? Resolve(name) : $"{Resolve(Parent(name))}/{Leaf(name)}";

    private Node Get(string name) => Find(name) ?? throw new FileNotFoundException($"The server has no {name}.");

    private IEnumerable<string> Below(string top) => nodes.Keys
        .Where(path => $"{path}/".StartsWith($"{top}/", StringComparison.Ordinal)).Order(StringComparer.Ordinal);

    private void Put(string name, Node node)
    {
        var path = Resolve(name);
        if (!Exists(Parent(path)))
            MakeFolder(Parent(path));
        nodes[path] = node with { Name = Leaf(path) };
    }
}
