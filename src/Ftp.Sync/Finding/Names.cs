using Ftp.Sync.Arguments;
using Ftp.Transfers;

namespace Ftp.Sync.Finding;

/// <summary>How one step of a path is matched, and what it is called on the other side.</summary>
internal static class Names
{
    /// <summary>The name of a new remote file. Two names stand for the same file if they agree in this form.</summary>
    public static string Remote(string name, LetterCase letters) => Fold(StorePath.ToLocalName(name), letters);

    /// <summary>The name that a local file is to have, given its own or that of the remote file.</summary>
    public static string Local(string name, LetterCase letters) =>
        StorePath.ToLocalName(letters == LetterCase.Rename ? name.ToLowerInvariant() : name);

    public static bool IsPattern(string text) => text.AsSpan().ContainsAny('*', '?');

    /// <summary>Only * and ? are special. As in batch files, *.* also stands for names without a dot.</summary>
    public static bool Matches(string pattern, string name, LetterCase letters) => Wildcard.MatchesName(
        pattern == "*.*" ? "*" : Fold(pattern, letters).Replace("[", @"\["), Fold(name, letters));

    private static string Fold(string name, LetterCase letters)
    {
        var joined = StorePath.ToText(name).Replace(' ', '_');
        return letters == LetterCase.Sensitive ? joined : joined.ToLowerInvariant();
    }
}
