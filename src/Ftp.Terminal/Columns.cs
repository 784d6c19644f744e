namespace Ftp.Terminal;

/// <summary>Sets items in columns that read downwards, as ls does.</summary>
internal static class Columns
{
    private const int Gap = 2;

    /// <summary>The rows. Only an item that is itself wider than the width makes a row so.</summary>
    public static IEnumerable<string> Lay(IReadOnlyList<string> items, int width)
    {
        if (items.Count == 0)
            yield break;
        var pitch = items.Max(TextWidth.Of) + Gap;
        var columns = Math.Max(1, (width + Gap) / pitch);
        var rows = (items.Count + columns - 1) / columns;
        for (var row = 0; row < rows; row++)
        {
            var line = "";
            for (var i = row; i < items.Count; i += rows)
                line += i + rows < items.Count ? items[i] + new string(' ', pitch - TextWidth.Of(items[i])) : items[i];
            yield return line;
        }
    }
}
