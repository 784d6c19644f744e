using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Ftp.Sftp;

/// <summary>How to reach an SFTP server. What is left out comes from the user's ssh_config.</summary>
public sealed record SftpOptions
{
    /// <summary>The port.</summary>
    public int? Port { get; init; }

    /// <summary>The account.</summary>
    public string? User { get; init; }

    /// <summary>The program, found through PATH, and options for it. It must take OpenSSH's arguments.</summary>
    public IReadOnlyList<string> Command { get; init; } = ["ssh"];

    /// <summary>Answers ssh's questions. Without it, ssh asks on the terminal, if there is one.</summary>
    public SshAskPass? AskPass { get; init; }

    /// <summary>How long the server may stay silent while an answer is due. Zero or less waits for ever.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Receives the command, what ssh prints, and the requests that name a path.</summary>
    public ILogger Logger { get; init; } = NullLogger.Instance;
}
