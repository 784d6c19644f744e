using System.Text;
using Ftp.Control;
using Ftp.Platform;
using Ftp.Platform.Files;

namespace Ftp.Cli.Text;

/// <summary>
/// Reads text as people save it: UTF-8, UTF-16 or UTF-32 with or without a mark, or an 8-bit encoding, with any line
/// ends, and also where one was appended to another. It never waits for more than the line that it returns, so it can
/// read a pipe or a terminal.
/// </summary>
internal sealed class TextLines(Stream source, string name) : SequentialStream
{
    public const int LongestLine = 1 << 20, LargestFile = 64 << 20;

    private const byte Feed = (byte)'\n';

    private readonly Queue<string> split = new();
    private byte[] buffer = new byte[4096];
    private int start, end;
    private Encoding? encoding;

    /// <summary>The number of the last line returned.</summary>
    public int Number { get; private set; }

    /// <summary>
    /// The lines of a whole file. What is not Unicode is read as Windows-1252, or kept as <see cref="LegacyText"/>.
    /// </summary>
    public static List<string> OfFile(Disk disk, string path, bool keepBytes = false) =>
        Failure.Naming(path, () =>
        {
            using var stream = disk.OpenToRead(path);
            return Of(stream, path, keepBytes);
        });

    public static List<string> Of(Stream stream, string name, bool keepBytes = false)
    {
        var reader = new TextLines(stream, name);
        List<string> lines = [];
        for (var size = 0; reader.ReadLine(CancellationToken.None) is { } line; size += line.Length + 1)
        {
            if (size >= LargestFile)
                throw Failure.Usage($"{name}: longer than {Limits.Spell(LargestFile)}");
            lines.Add(keepBytes ? line : LegacyText.Decode(line));
        }
        return lines;
    }

    /// <summary>Null at the end. What is not Unicode comes as <see cref="LegacyText"/>.</summary>
    public string? ReadLine(CancellationToken cancel)
    {
        if (split.Count == 0)
            ReadMore(cancel);
        if (!split.TryDequeue(out var line))
            return null;
        Number++;
        return line;
    }

    /// <summary>The bytes after the last line, for a command that takes the rest of the input as data.</summary>
    public override async ValueTask<int> ReadAsync(Memory<byte> destination, CancellationToken cancel = default)
    {
        if (start == end)
            return await source.ReadAsync(destination, cancel);
        var count = Math.Min(end - start, destination.Length);
        buffer.AsMemory(start, count).CopyTo(destination);
        start += count;
        return count;
    }

    private void ReadMore(CancellationToken cancel)
    {
        // A terminal tells the end of its input only once.
        if (!Has(1, cancel))
            return;
        encoding ??= Detect(cancel);
        var feed = encoding.GetBytes("\n");
        var hasSwitched = false;
        for (var length = 0; ; length += feed.Length)
        {
            if (length > LongestLine)
                throw Failure.Usage($"{name}:{Number + 1}: the line is longer than {Limits.Spell(LongestLine)}");
            var hasMore = Has(length + feed.Length, cancel);
            var endsLine = !hasMore || buffer.AsSpan(start + length).StartsWith(feed);
            // The first line has settled its encoding already, and only a line end can show another one.
            if (Number > 0 && !hasSwitched && (endsLine || buffer.AsSpan(start + length, feed.Length).Contains(Feed))
                && Appended(buffer.AsSpan(start, hasMore ? length + feed.Length : end - start), hasMore) is { } other)
            {
                (encoding, feed, hasSwitched) = (other, other.GetBytes("\n"), true);
                length = -feed.Length;
                continue;
            }
            if (!endsLine)
                continue;
            // Files joined with cat have a mark at the start of later lines too.
            var text = Decode(buffer.AsSpan(start, hasMore ? length : end - start)).TrimStart('\uFEFF');
            start = hasMore ? start + length + feed.Length : end;
            if (hasMore)
                split.Enqueue(text.TrimEnd('\r'));
            else
                KeepLast(text.TrimEnd('\x1A'));
            return;
        }
    }

    // CR ends lines only in a file that knows no other way: elsewhere, one inside a name must not start a command.
    private void KeepLast(string text)
    {
        if (Number == 0 && text.EndsWith('\r'))
            Array.ForEach(text[..^1].Split('\r'), split.Enqueue);
        else if (text.Length > 0)
            split.Enqueue(text.TrimEnd('\r'));
    }

    // The >> of Windows PowerShell appends UTF-16 to any file, and that of cmd appends 8-bit text.
    private Encoding? Appended(ReadOnlySpan<byte> line, bool hasMore)
    {
        if (encoding is not UTF8Encoding)
        {
            var isNarrow = !line.Contains((byte)0)
                && (line.IndexOf("\r\n"u8) >= 0 || (!hasMore && line is [_, _, .., Feed] && Ascii.IsValid(line)));
            return isNarrow ? Encoding.UTF8 : null;
        }
        return line switch
        {
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] or [(byte)'\r', 0, Feed] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    private string Decode(ReadOnlySpan<byte> bytes)
    {
        if (encoding is UTF8Encoding)
            return WireEncoding.Default.Decode(bytes);
        // COPY ends a file with a Ctrl-Z of one byte.
        if (bytes.Length % 2 == 1 && bytes[^1] == 0x1A)
            bytes = bytes[..^1];
        var text = encoding!.GetString(bytes);
        return text.Contains('\uFFFD') && !bytes.SequenceEqual(encoding.GetBytes(text))
            ? throw Failure.Usage(
                $"{name}:{Number + 1}: the line is not {encoding.WebName} as its start suggests; save it all as UTF-8")
            : text;
    }

    private Encoding Detect(CancellationToken cancel)
    {
        // A person's first line may be no more than its line feed.
        if (Has(1, cancel) && buffer[0] != '\n' && Has(2, cancel) && buffer[1] != '\n')
            Has(buffer[0] is 0 or 0xFF ? 4 : 2, cancel);
        return buffer.AsSpan(0, end) switch
        {
            [_, 0xFE or 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [_, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, _, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
    }

    private bool Has(int count, CancellationToken cancel)
    {
        while (end - start < count)
        {
            if (end == buffer.Length)
            {
                var larger = start > end / 2 ? buffer : new byte[2 * buffer.Length];
                buffer.AsSpan(start..end).CopyTo(larger);
                (buffer, start, end) = (larger, 0, end - start);
            }
            var read = source.ReadAsync(buffer.AsMemory(end), cancel).AsTask().GetAwaiter().GetResult();
            if (read == 0)
                return false;
            end += read;
        }
        return true;
    }
}
