using Ftp.Terminal.Histories;

namespace Ftp.Terminal;

/// <summary>
/// The lines typed so far, oldest first. They are held in the ReadLine package's list, where both editors find them,
/// and in a file if one is named. The file is not touched until the history is used.
/// </summary>
internal sealed class History(string? file)
{
    public const int Limit = 2000;

    private readonly HistoryFile? store = file is null ? null : new(file, Limit);
    private List<string>? lines;

    public IReadOnlyList<string> Lines => Load();

    /// <summary>Keeps a line, unless it is blank or the same as the one before. Only a lasting one is saved.</summary>
    public void Add(string line, bool isLasting = true)
    {
        var kept = Load();
        if (string.IsNullOrWhiteSpace(line) || line == kept.LastOrDefault())
            return;
        kept.Add(line);
        if (kept.Count > Limit)
            kept.RemoveAt(0);
        if (isLasting)
            store?.Append(line);
    }

    /// <summary>Reads the file into the package's list, if that has not been done yet.</summary>
    public List<string> Load()
    {
        if (lines is null)
        {
            ReadLine.ClearHistory();
            lines = ReadLine.GetHistory();
            lines.AddRange(store?.Read() ?? []);
        }
        return lines;
    }
}
