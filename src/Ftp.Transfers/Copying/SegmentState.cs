using System.Globalization;

namespace Ftp.Transfers.Copying;

/// <summary>A stretch of a file that is still to be fetched. Next moves up to End.</summary>
internal sealed class Segment(long next, long end)
{
    public long Next { get; set; } = next;

    public long End => end;
}

/// <summary>
/// What pget has still to fetch of one version of a file, and the text that keeps that through a kill.
/// </summary>
internal sealed record SegmentState(FileEntry Source, IReadOnlyList<Segment> Segments)
{
    private const string Heading = "ftp-pget 1";

    public long Missing => Segments.Sum(segment => segment.End - segment.Next);

    public static SegmentState Fresh(FileEntry source, int count)
    {
        var size = source.Size!.Value;
        long Edge(int i) => i == count ? size : size / count * i;
        return new SegmentState(source, [.. Enumerable.Range(0, count).Select(i => new Segment(Edge(i), Edge(i + 1)))]);
    }

    /// <summary>Null if the text is damaged, of another version, or about another version of the file.</summary>
    public static SegmentState? Parse(IReadOnlyList<string> lines, FileEntry source)
    {
        if (lines is not [Heading, var stamp, _, .., "end"] || stamp != Describe(source))
            return null;
        List<Segment> segments = [];
        foreach (var line in lines.Skip(2).SkipLast(1))
        {
            if (line.Split(' ') is not ["missing", var from, var to]
                || Number(from) is not { } next || Number(to) is not { } end
                || next > end || end > source.Size || next < segments.LastOrDefault()?.End)
            {
                return null;
            }
            segments.Add(new Segment(next, end));
        }
        return segments[^1].End == source.Size ? new SegmentState(source, segments) : null;
    }

    public List<string> Lines() =>
        [Heading, Describe(Source), .. Segments.Select(segment => $"missing {segment.Next} {segment.End}"), "end"];

    private static string Describe(FileEntry source) =>
        $"source {source.Size} {source.Modified?.ToUnixTimeSeconds().ToString() ?? "-"}";

    private static long? Number(string text) =>
        long.TryParse(text, NumberStyles.None, null, out var number) ? number : null;
}
