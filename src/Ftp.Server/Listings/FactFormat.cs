using Ftp.Control;
using Ftp.Platform.Files;
using Ftp.Server.Files;

namespace Ftp.Server.Listings;

/// <summary>A line of MLSD or MLST (RFC 3659), with the facts that the client has chosen.</summary>
internal sealed class FactFormat
{
    private static readonly IReadOnlyList<Fact> Known =
    [
        new("type", Type),
        new("size", file => file.Status.Type == FileType.Regular ? $"{file.Status.Size}" : null),
        new("modify", file => ReplyValues.Format(LongFormat.Time(file.Status))),
        new("unique", file => $"{file.Status.Device:x}g{file.Status.Inode:x}"),
        new("UNIX.mode", file => Octal.Format(file.Status.Permissions, 4)),
    ];

    private IReadOnlyList<Fact> chosen = Known;

    /// <summary>For FEAT: every fact, with a star on those that are on.</summary>
    public string Offer => string.Concat(Known.Select(fact => $"{fact.Name}{(chosen.Contains(fact) ? "*" : "")};"));

    public string Chosen => string.Concat(chosen.Select(fact => $"{fact.Name};"));

    /// <summary>Takes the list of an OPTS MLST, and returns the part of it that is known.</summary>
    public string Choose(string list)
    {
        var wanted = list.Split(';');
        chosen = [.. Known.Where(fact => wanted.Contains(fact.Name, StringComparer.OrdinalIgnoreCase))];
        return Chosen;
    }

    public string Line(NamedFile file) =>
        string.Concat(chosen.Select(fact => fact.Of(file) is { } value ? $"{fact.Name}={value};" : ""))
        + $" {file.Name}";

    private static string Type(NamedFile file) => file.Status.Type switch
    {
        FileType.Regular => "file",
        FileType.Folder => "dir",
        // A space or a semicolon in the target would let it pose as further facts or as the name.
        FileType.Link when !file.Target.AsSpan().ContainsAny(' ', ';') => $"OS.unix=slink:{file.Target}",
        FileType.Link => "OS.unix=symlink",
        _ => "OS.unix=special",
    };

    private sealed record Fact(string Name, Func<NamedFile, string?> Of);
}
