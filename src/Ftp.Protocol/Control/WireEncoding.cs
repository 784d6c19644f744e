using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Ftp.Control;

/// <summary>
/// Turns names into text and back without losing a byte. A byte that is not valid in the encoding becomes the lone
/// surrogate U+DC00 plus its value, which no valid text holds, and goes out again as that byte.
/// </summary>
internal sealed class WireEncoding
{
    private const char Escapes = '\uDC00';

    private readonly Encoding strict;

    /// <summary>The encoding must agree with ASCII on the first 128 bytes.</summary>
    public WireEncoding(Encoding encoding)
    {
        strict = (Encoding)encoding.Clone();
        strict.EncoderFallback = EncoderFallback.ExceptionFallback;
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;
    }

    public static WireEncoding Default { get; } = new(Encoding.UTF8);

    public bool IsUtf8 => strict is UTF8Encoding;

    /// <summary>The byte that the character at this place stands for, if it is an escape.</summary>
    public static byte? EscapedByte(ReadOnlySpan<char> text, int index) =>
        text[index] is >= '\uDC80' and <= '\uDCFF' && (index == 0 || !char.IsHighSurrogate(text[index - 1]))
            ? (byte)(text[index] - Escapes)
            : null;

    public string Decode(ReadOnlySpan<byte> bytes)
    {
        if (IsUtf8)
            return Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : DecodeBrokenUtf8(bytes);
        try
        {
            // Shift-JIS has two spellings for some characters; only one of them would come back.
            var text = strict.GetString(bytes);
            if (bytes.SequenceEqual(strict.GetBytes(text)))
                return text;
        }
        catch (ArgumentException)
        {
            // Not in this encoding, so it is kept as bytes.
        }
        return string.Concat(bytes.ToArray().Select(b => b < 0x80 ? (char)b : (char)(Escapes + b)));
    }

    /// <exception cref="ArgumentException">The encoding lacks one of the characters.</exception>
    public byte[] Encode(string text)
    {
        var bytes = new ArrayBufferWriter<byte>(text.Length + 1);
        var start = 0;
        try
        {
            for (var i = 0; i < text.Length; i++)
            {
                if (EscapedByte(text, i) is not { } raw)
                    continue;
                strict.GetBytes(text.AsSpan(start..i), bytes);
                bytes.Write([raw]);
                start = i + 1;
            }
            strict.GetBytes(text.AsSpan(start), bytes);
        }
        catch (EncoderFallbackException failure)
        {
            throw new ArgumentException($"a character cannot be written in {strict.WebName}", failure);
        }
        return bytes.WrittenSpan.ToArray();
    }

    private static string DecodeBrokenUtf8(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder(bytes.Length);
        while (!bytes.IsEmpty)
        {
            var valid = Rune.DecodeFromUtf8(bytes, out var rune, out var length) == OperationStatus.Done;
            text.Append(valid ? rune.ToString() : ((char)(Escapes + bytes[0])).ToString());
            bytes = bytes[(valid ? length : 1)..];
        }
        return text.ToString();
    }
}
