using CsCheck;
using Ftp.Control;

namespace Ftp.Shell.Tests.Fetching;

internal static class UrlInputs
{
    /// <summary>Arbitrary bytes as text.</summary>
    public static Gen<string> Junk { get; } = Gen.Byte.Array[0, 20].Select(bytes => WireEncoding.Default.Decode(bytes));

    private static Gen<string> Mark { get; } =
        Gen.OneOf("ftp://", "socks5://", "host", ":", "/", "@", "[", "]", "::1", "%", "%2F", "21", ";type=", "*", ".");

    /// <summary>The punctuation of URLs in any order, with junk among it.</summary>
    public static Gen<string> Scraps { get; } =
        Gen.Frequency((1, Junk), (9, Mark)).Array[0, 10].Select(pieces => string.Concat(pieces));

    public static string Escape(string text) =>
        string.Concat(WireEncoding.Default.Encode(text).Select(code => $"%{code:X2}"));
}
