using System.Text;
using CsCheck;
using Ftp.Control;

namespace Ftp.Protocol.Tests;

/// <summary>Generators that several fixtures use.</summary>
internal static class Inputs
{
    public static Gen<byte[]> Bytes { get; } = Gen.Byte.Array[0, 200];

    /// <summary>Bytes with many line ends of each kind, between runs shorter and longer than a vector.</summary>
    public static Gen<byte[]> Lines { get; } =
        Text(30, "\r", "\n", "\r\n", "a", "fifteen letters").Select(text => Encoding.ASCII.GetBytes(text));

    /// <summary>Arbitrary bytes, as a parser gets them from the wire.</summary>
    public static Gen<string> Junk { get; } = Bytes.Select(bytes => WireEncoding.Default.Decode(bytes));

    public static Gen<DateTimeOffset> Times { get; } =
        Gen.Long[0, 3_000_000_000].Select(DateTimeOffset.FromUnixTimeSeconds);

    /// <summary>Up to so many of these pieces, in any order.</summary>
    public static Gen<string> Text(int most, params string[] pieces) =>
        Gen.OneOf(pieces).Array[0, most].Select(chosen => string.Concat(chosen));

    /// <summary>The examples, each with a few stretches replaced by junk or by parts of other examples.</summary>
    public static Gen<string> Damaged(params string[] examples)
    {
        var example = Gen.OneOf(examples);
        var patch = Gen.OneOf(
            Text(3, "0", "9", "99999999999999999999", " ", "-", ":", "/", ";", ",", "\t", "\0", "月", "٣"),
            Junk.Select(junk => junk[..Math.Min(3, junk.Length)]),
            Gen.Select(example, Gen.Int[0, 100], (text, start) => text[Math.Min(start, text.Length)..]));
        var edits = Gen.Select(Gen.Int[0, 1000], Gen.Int[0, 6], patch).Array[0, 3];
        return Gen.Select(example, edits, (start, changes) => changes.Aggregate(start, (text, change) =>
        {
            var at = change.Item1 % (text.Length + 1);
            return text[..at] + change.Item3 + text[Math.Min(at + change.Item2, text.Length)..];
        }));
    }

    /// <summary>Bytes, and the same bytes cut into pieces, some of them empty.</summary>
    public static Gen<(byte[] Whole, byte[][] Pieces)> Cut(this Gen<byte[]> wholes) =>
        Gen.Select(wholes, Gen.Int[0, 1000].Array[0, 8], (whole, cuts) =>
        {
            int[] edges = [0, .. cuts.Select(cut => cut % (whole.Length + 1)).Order(), whole.Length];
            return (whole, edges.Zip(edges.Skip(1), (from, to) => whole[from..to]).ToArray());
        });
}
