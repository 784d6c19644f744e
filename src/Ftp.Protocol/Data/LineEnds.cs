using System.Numerics;
using System.Runtime.Intrinsics;

namespace Ftp.Data;

/// <summary>
/// Converts between local text (LF) and the network's (CR LF), in pieces that may be cut at any byte.
/// </summary>
internal static class LineEnds
{
    private const byte Cr = (byte)'\r', Lf = (byte)'\n';

    /// <summary>
    /// Puts a CR before every LF, so that a server that strips them stores the file as it was. The output must have
    /// room for twice the input. Returns the length written.
    /// </summary>
    public static int ToNetwork(ReadOnlySpan<byte> input, Span<byte> output)
    {
        int read = 0, written = 0;
        while (true)
        {
            CopyUntil(Lf, input, output, ref read, ref written);
            if (read++ == input.Length)
                return written;
            output[written++] = Cr;
            output[written++] = Lf;
        }
    }

    /// <summary>
    /// Puts a CR before each LF that has none. The output must have room for twice the input. Returns the length
    /// written.
    /// </summary>
    public static int ToCrLf(ReadOnlySpan<byte> input, Span<byte> output, ref bool isAfterReturn)
    {
        var written = 0;
        foreach (var next in input)
        {
            if (next == Lf && !isAfterReturn)
                output[written++] = Cr;
            output[written++] = next;
            isAfterReturn = next == Cr;
        }
        return written;
    }

    /// <summary>
    /// Drops each CR that comes before an LF. A CR at the very end is held back, since the next piece decides on it;
    /// after the last piece the caller writes it. The output must have room for the input and one byte more.
    /// </summary>
    public static int FromNetwork(ReadOnlySpan<byte> input, Span<byte> output, ref bool heldReturn)
    {
        int read = 0, written = 0;
        while (read < input.Length)
        {
            if (heldReturn && input[read] != Lf)
                output[written++] = Cr;
            CopyUntil(Cr, input, output, ref read, ref written);
            heldReturn = read++ < input.Length;
        }
        return written;
    }

    // Lines are short, so searching and copying in one pass beats IndexOf and CopyTo, which each start up per line.
    // A whole block is stored even if only its start counts: the output has room wherever the input has a block left.
    private static void CopyUntil(byte stop, ReadOnlySpan<byte> input, Span<byte> output, ref int read, ref int written)
    {
        var (from, to) = (read, written);
        while (input.Length - from >= Vector128<byte>.Count)
        {
            var block = Vector128.Create(input[from..]);
            block.CopyTo(output[to..]);
            var hits = Vector128.Equals(block, Vector128.Create(stop)).ExtractMostSignificantBits();
            if (hits != 0)
            {
                var clear = BitOperations.TrailingZeroCount(hits);
                (read, written) = (from + clear, to + clear);
                return;
            }
            from += Vector128<byte>.Count;
            to += Vector128<byte>.Count;
        }
        while (from < input.Length && input[from] != stop)
            output[to++] = input[from++];
        (read, written) = (from, to);
    }
}
