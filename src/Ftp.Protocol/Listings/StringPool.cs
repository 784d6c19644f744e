namespace Ftp.Listings;

/// <summary>Gives equal texts one string: a long listing repeats a few owners on every line.</summary>
internal sealed class StringPool
{
    private readonly HashSet<string> known = new(StringComparer.Ordinal);

    public string Share(ReadOnlySpan<char> text)
    {
        if (!known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var shared))
            known.Add(shared = text.ToString());
        return shared;
    }
}
