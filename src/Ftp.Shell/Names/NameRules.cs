using System.Text;

namespace Ftp.Shell.Names;

/// <summary>
/// What <c>case</c>, <c>ntrans</c> and <c>nmap</c> do, in that order, to a name that the user did not spell out.
/// </summary>
internal sealed record NameRules
{
    public bool LowersCase { get; set; }

    /// <summary>Each character of From becomes the one at its place in To, or is dropped if To is too short.</summary>
    public (string From, string To)? Translation { get; set; }

    public NameMap? Map { get; set; }

    public string ForDownload(string remote) => Mapped(BeforeMapping(remote));

    public string ForUpload(string local) => Mapped(Translated(local));

    public string BeforeMapping(string remote) =>
        Translated(LowersCase && !remote.Any(char.IsLower) ? remote.ToLowerInvariant() : remote);

    private string Mapped(string name) => Map is { IsCommand: false } ? Map.Apply(name) : name;

    private string Translated(string name)
    {
        if (Translation is not var (from, to))
            return name;
        var (sources, targets) = (Characters(from), Characters(to));
        return string.Concat(Characters(name)
            .Select(c => sources.IndexOf(c) is >= 0 and var place ? targets.ElementAtOrDefault(place) : c));
    }

    // Not runes: a lone surrogate stands for a byte of the server's, and must come through.
    private static List<string> Characters(string text)
    {
        List<string> characters = [];
        for (var i = 0; i < text.Length; i += characters[^1].Length)
            characters.Add(Rune.TryGetRuneAt(text, i, out var rune) ? rune.ToString() : text[i].ToString());
        return characters;
    }
}
