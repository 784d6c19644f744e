using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;

namespace Ftp.Shell.Names;

/// <summary>Keeps the passwords in URLs out of what is shown and stored.</summary>
internal static partial class Secrets
{
    /// <summary>Drops the password of each URL, also where an @ or a / in it was not escaped.</summary>
    [return: NotNullIfNotNull(nameof(text))]
    public static string? HideInUrls(string? text) => text is null || !text.Contains('@') ? text : Password().Replace(text, "$1@");

    [GeneratedRegex(@"((?:://|^)[^\s:/]*):(?!//)(?![0-9]+/)(?:\\.|\S)*@")]
    private static partial Regex Password();
}
