using CsCheck;
using Ftp.Cli;
using Ftp.Control;

namespace Ftp.Shell.Tests;

/// <summary>What a user might type, for property tests.</summary>
internal static class Keystrokes
{
    /// <summary>Arbitrary bytes, as text.</summary>
    public static Gen<string> Junk { get; } = Gen.Byte.Array[0, 40].Select(bytes => WireEncoding.Default.Decode(bytes));

    /// <summary>These pieces in any order, or else arbitrary bytes.</summary>
    public static Gen<string> Of(params string[] pieces) => Gen.Frequency((4, Only(pieces)), (1, Junk));

    public static Gen<string> Only(params string[] pieces) =>
        Gen.OneOf(pieces).Array[0, 10].Select(chosen => string.Concat(chosen));

    /// <summary>The only way for the reading of bad input to fail is with a message and the usage status.</summary>
    public static void IsReadOrRefused(Action read)
    {
        try
        {
            read();
        }
        catch (Failure failure)
        {
            Assert.That(failure.Code, Is.EqualTo(ExitCode.Usage));
        }
    }
}
