namespace Ftp.Cli.Text;

/// <summary>
/// Finds what looks like a space, a quote or an option, but was taken as part of a name or a password, which it may
/// well be. No hint repeats a word of the line.
/// </summary>
internal static class LookAlikes
{
    /// <summary>A likely reason for the failure of a command with these arguments; null if there is none.</summary>
    public static string? Hint(IEnumerable<string> arguments) =>
        arguments.Select(Hint).FirstOrDefault(hint => hint is not null);

    private static string? Hint(string word)
    {
        if (Enumerable.Range(0, word.Length).Any(i => Typography.IsNoBreakSpace(word, i)))
            return "a no-break space was taken as part of a word; only a plain space separates words";
        if (Typography.LooksLikeOption(word))
            return "a word starts with a long dash; an option starts with - or --";
        if (word is ['\'' or '\u2018' or '\u2019' or '\uDC91', ..])
            return "single quotes were taken as part of a word; only double quotes (\") quote";
        if (word.AsSpan().ContainsAny("\u201C\u201D\u201E\u00AB\u00BB"))
            return "curly quotes were taken as part of a word; use plain double quotes (\")";
        return null;
    }
}
