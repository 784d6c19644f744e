using System.Text;
using CsCheck;
using Ftp.Data;

namespace Ftp.Protocol.Tests.Data;

public class LineEndsTests
{
    private static readonly Gen<(byte[] Whole, byte[][] Pieces)> Texts = Gen.OneOf(Inputs.Bytes, Inputs.Lines).Cut();

    [Test]
    public void Every_LF_gets_a_CR_even_if_it_has_one() =>
        Assert.That(ToNetwork([.. "a\nb\r\nc\r"u8]), Is.EqualTo("a\r\nb\r\r\nc\r"u8.ToArray()));

    [Test]
    public void A_pair_may_be_cut_in_two_and_a_lone_CR_stays() => Assert.That(
        FromNetwork([.. "a\r"u8], [], [.. "\nb\r"u8], [.. "c\r"u8]), Is.EqualTo("a\nb\rc\r"u8.ToArray()));

    [Test]
    public void Sending_agrees_with_a_plain_replacement() => Texts.ForAll(
        text => Assert.That(ToNetwork(text.Pieces), Is.EqualTo(Replace(text.Whole, "\n", "\r\n"))), cases: 2000);

    [Test]
    public void Receiving_agrees_with_a_plain_replacement() => Texts.ForAll(
        text => Assert.That(FromNetwork(text.Pieces), Is.EqualTo(Replace(text.Whole, "\r\n", "\n"))), cases: 2000);

    [Test]
    public void Any_bytes_survive_the_way_there_and_back() =>
        Texts.ForAll(text => Assert.That(FromNetwork(ToNetwork(text.Pieces)), Is.EqualTo(text.Whole)));

    [Test]
    public void Text_for_Windows_gets_a_CR_only_where_one_is_missing() => Texts.ForAll(text => Assert.That(
        ToCrLf(text.Pieces), Is.EqualTo(Replace(Replace(text.Whole, "\r\n", "\n"), "\n", "\r\n"))), cases: 2000);

    private static byte[] ToCrLf(byte[][] pieces)
    {
        var (text, isAfterReturn) = (new List<byte>(), false);
        foreach (var piece in pieces)
        {
            var output = new byte[2 * piece.Length];
            text.AddRange(output[..LineEnds.ToCrLf(piece, output, ref isAfterReturn)]);
        }
        return [.. text];
    }

    // Each output is exactly as large as the method asks for.
    private static byte[] ToNetwork(params byte[][] pieces) => [.. pieces.SelectMany(piece =>
    {
        var output = new byte[2 * piece.Length];
        return output[..LineEnds.ToNetwork(piece, output)];
    })];

    private static byte[] FromNetwork(params byte[][] pieces)
    {
        var (text, heldReturn) = (new List<byte>(), false);
        foreach (var piece in pieces)
        {
            var output = new byte[piece.Length + 1];
            text.AddRange(output[..LineEnds.FromNetwork(piece, output, ref heldReturn)]);
        }
        return heldReturn ? [.. text, (byte)'\r'] : [.. text];
    }

    private static byte[] Replace(byte[] bytes, string from, string to) =>
        Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(bytes).Replace(from, to));
}
