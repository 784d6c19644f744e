using Wcwidth;

namespace Ftp.Terminal;

/// <summary>How many columns text takes on a terminal.</summary>
internal static class TextWidth
{
    private const int Joiner = 0x200D, FirstPictograph = 0x2190;

    public static int Of(string text)
    {
        // Plain text need not wait for the tables to load.
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            return text.Length;
        int width = 0, previous = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            // Joined emoji are drawn as one.
            if (previous != Joiner || rune.Value < FirstPictograph)
                width += Math.Max(0, UnicodeCalculator.GetWidth(rune));
            previous = rune.Value;
        }
        return width;
    }
}
