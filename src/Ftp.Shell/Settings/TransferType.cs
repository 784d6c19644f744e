namespace Ftp.Shell.Settings;

/// <summary>A representation of files on the wire.</summary>
/// <param name="Code">The argument of TYPE.</param>
/// <param name="Name">What the user is shown.</param>
internal sealed record TransferType(string Code, string Name)
{
    public static readonly TransferType Binary = new("I", "binary"), Ascii = new("A", "ascii");
    public static readonly TransferType Ebcdic = new("E", "ebcdic"), Tenex = new("L 8", "tenex");

    /// <summary>Whether the bytes may differ from the file's.</summary>
    public bool IsText => this != Binary && this != Tenex;

    /// <summary>What <c>quote TYPE</c> has set, which may be a type that we have no name for.</summary>
    public static TransferType Of(string argument) => argument.Trim().ToUpperInvariant() switch
    {
        "I" => Binary,
        "L 8" or "L8" => Tenex,
        ['A', ..] and var code => Ascii with { Code = code },
        ['E', ..] and var code => Ebcdic with { Code = code },
        var code => new(code, $"type {code}"),
    };
}
