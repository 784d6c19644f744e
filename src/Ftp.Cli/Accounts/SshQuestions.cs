using Ftp.Cli.Sites;
using Ftp.Cli.Text;
using Ftp.Platform.Terminals;
using Ftp.Sftp;
using Ftp.Terminal;

namespace Ftp.Cli.Accounts;

/// <summary>Answers ssh for both programs: with the password that they know, or by asking on the terminal.</summary>
internal static class SshQuestions
{
    /// <param name="site">The server, with the user if one is known.</param>
    /// <param name="password">Is called only if the server wants a password. Null leaves it to the person.</param>
    /// <param name="hasPassword">Whether the user has given one, in the site or for that function.</param>
    /// <param name="terminal">Null if nobody may be asked.</param>
    public static SftpOptions OptionsFor(
        Site site, Func<CancellationToken, string?> password, bool hasPassword, UserTerminal? terminal) => new()
        {
            Port = site.Port,
            User = site.User,
            // Whoever has told ssh to use a program of their own for every question means it.
            AskPass = Environment.GetEnvironmentVariable("SSH_ASKPASS_REQUIRE") is "force" && !hasPassword
                ? null
                : new SshAskPass(Environment.ProcessPath!, (prompt, cancel) =>
                    (prompt.Kind == SshPromptKind.Password ? site.Password ?? password(cancel) : null)
                    ?? (terminal is null ? null : Ask(prompt, terminal, cancel))),
        };

    private static string? Ask(SshPrompt prompt, UserTerminal terminal, CancellationToken cancel)
    {
        var text = string.Join('\n', prompt.Text.ReplaceLineEndings("\n").Split('\n').Select(Printable.Escape));
        if (prompt.Kind != SshPromptKind.Confirmation || TerminalDevice.OpenControlling() is not { } device)
            return terminal.TryReadSecret(text, cancel, out var secret) ? secret : null;
        try
        {
            TerminalDevice.Write(device, text);
            return new TextLines(new TerminalStream(device), "the terminal").ReadLine(cancel)?.Trim() is [_, ..] answer
                ? answer
                : null;
        }
        finally
        {
            TerminalDevice.CloseControlling(device);
        }
    }
}
