using Ftp.Sftp.Ssh;

namespace Ftp.Sftp;

/// <summary>What ssh wants to know.</summary>
public enum SshPromptKind
{
    /// <summary>The password of the account on the server itself, and not on a jump host.</summary>
    Password,

    /// <summary>Any other secret: a key's passphrase, a one-time code, a jump host's password.</summary>
    Secret,

    /// <summary>Yes or no, as about a new host key.</summary>
    Confirmation,
}

/// <summary>A question of ssh's.</summary>
/// <param name="Kind">What it asks for.</param>
/// <param name="Text">Its words, some of which may come from the server.</param>
public sealed record SshPrompt(SshPromptKind Kind, string Text);

/// <summary>
/// Answers ssh's questions from within this process. ssh runs a program for each question, and that program fetches
/// the answer over a private socket, so no secret is in a command line, the environment or a file.
/// </summary>
/// <param name="program">The path of a program that begins with <see cref="TryRun"/>, such as this one.</param>
/// <param name="answer">Returns null if there is no answer. A password that worked is kept for reconnecting.</param>
public sealed class SshAskPass(string program, Func<SshPrompt, CancellationToken, string?> answer)
{
    internal string Program => program;

    internal Func<SshPrompt, CancellationToken, string?> Answer => answer;

    /// <summary>Does the work if ssh has started this process to ask a question. To be called first in Main.</summary>
    /// <returns>The status to exit with, or null if the process was started in the usual way.</returns>
    public static int? TryRun(string[] arguments) =>
        arguments is [var question] && Environment.GetEnvironmentVariable(AskPassSocket.Variable) is [_, ..] socket
            ? AskPassSocket.Relay(socket, question)
            : null;
}
