namespace Ftp.Listings;

/// <summary>Collects what the dialects find.</summary>
internal sealed class ListingBuilder
{
    private readonly List<FtpEntry> entries = [];
    private readonly List<string> unreadable = [];
    private bool namesItself;

    public StringPool Owners { get; } = new();

    /// <summary>Returns the entry's place, or null for the folder itself and its parent.</summary>
    public int? Add(FtpEntry entry)
    {
        namesItself |= entry.Name == ".";
        if (entry.Name is "." or "..")
            return null;
        entries.Add(entry);
        return entries.Count - 1;
    }

    public void AddOrReport(FtpEntry? entry, string line)
    {
        if (entry is null)
            unreadable.Add(line);
        else
            Add(entry);
    }

    public void Replace(int place, FtpEntry entry) => entries[place] = entry;

    public ParsedListing Build() => new(entries, unreadable, namesItself);
}
