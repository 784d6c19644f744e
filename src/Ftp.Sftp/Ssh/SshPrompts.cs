namespace Ftp.Sftp.Ssh;

/// <summary>Tells ssh's questions apart, so that the password goes to nobody but the server that it is for.</summary>
internal static class SshPrompts
{
    private const string PasswordEnd = "'s password: ";

    private static readonly string[] OtherPasswords =
        ["new", "again", "retype", "one-time", "one time", "otp", "token"];

    /// <param name="text">The question.</param>
    /// <param name="isDestination">Whether "user@host" is the account that we log in to.</param>
    public static SshPromptKind KindOf(string text, Func<string, bool> isDestination)
    {
        // In keyboard-interactive, ssh writes "(user@host) " and the server writes the rest.
        if (text is ['(', ..] && text.IndexOf(") ", StringComparison.Ordinal) is > 0 and var end)
        {
            var words = text[end..].ToLowerInvariant().Split([' ', ':', '(', ')']);
            var question = $" {string.Join(' ', words)} ";
            return words.Contains("password") && !OtherPasswords.Any(other => question.Contains($" {other} "))
                && isDestination(text[1..end])
                ? SshPromptKind.Password
                : SshPromptKind.Secret;
        }
        if (text.EndsWith(PasswordEnd, StringComparison.Ordinal))
            return isDestination(text[..^PasswordEnd.Length]) ? SshPromptKind.Password : SshPromptKind.Secret;
        return text.Contains("(yes/no", StringComparison.Ordinal) || text.Contains("'yes'", StringComparison.Ordinal)
            ? SshPromptKind.Confirmation
            : SshPromptKind.Secret;
    }
}
