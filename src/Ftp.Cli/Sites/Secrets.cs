using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;

namespace Ftp.Cli.Sites;

/// <summary>Keeps the passwords in URLs out of what is shown and stored.</summary>
internal static partial class Secrets
{
    /// <summary>Drops the password of each URL, also where an @, a / or a space in it was not escaped.</summary>
    [return: NotNullIfNotNull(nameof(text))]
    public static string? HideInUrls(string? text) =>
        text is null || !text.Contains('@') ? text : Password().Replace(text, "${start}@");

    [GeneratedRegex("""
        (?<start> ://[^/:\[]* ) :
        (?: [^/]* @ (?= (?: [^\s/:@]+ | \[[^\]]*\] ) (?: :[0-9]* )? (?: [/\s] | $ ) )  # Well formed: up to the host.
          | (?! [0-9]+ / ) (?: (?!://) . )* @                                          # If not, up to the last @.
        )
        | (?<start> ^[^\s/:\[]* ) : (?!//) (?! [0-9]+ / ) (?: \\\s | \S )* @           # A proxy with no scheme.
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex Password();
}
