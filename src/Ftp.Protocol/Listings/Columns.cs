using System.Runtime.CompilerServices;

namespace Ftp.Listings;

/// <summary>The first words of a line and their places, without a string for each.</summary>
internal ref struct Columns
{
    // Room for the columns of ls, with several words in both the owner and the group.
    private const int Most = 20;

    private readonly ReadOnlySpan<char> line;
    private Places starts, ends;

    public Columns(ReadOnlySpan<char> line)
    {
        this.line = line;
        for (var at = 0; at < line.Length && Count < Most;)
        {
            if (line[at] is ' ' or '\t')
            {
                at++;
                continue;
            }
            starts[Count] = at++;
            // Chinese and Japanese dates need no space after the year and the month.
            while (at < line.Length && line[at] is not (' ' or '\t')
                && !(line[at - 1] is '年' or '月' && char.IsAsciiDigit(line[at])))
            {
                at++;
            }
            ends[Count++] = at;
        }
    }

    public int Count { get; }

    /// <summary>Empty past the last word.</summary>
    public readonly ReadOnlySpan<char> this[int index] => index < Count ? Between(index, index) : [];

    public readonly ReadOnlySpan<char> Between(int first, int last) => line[starts[first]..ends[last]];

    public readonly int GapBefore(int index) => starts[index] - ends[index - 1];

    /// <summary>All that follows a word, from the space on.</summary>
    public readonly ReadOnlySpan<char> After(int index) => line[ends[index]..];

    [InlineArray(Most)]
    private struct Places
    {
        private int first;
    }
}
