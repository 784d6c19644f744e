using Ftp.Cli.Sites;
using Ftp.Cli.Trust;

namespace Ftp.Sync.Arguments;

/// <summary>The ways in which a file may move.</summary>
[Flags]
internal enum Ways
{
    None = 0,
    Put = 1,
    Get = 2,
    Both = Put | Get,
}

internal enum LetterCase
{
    Ignore,
    Sensitive,

    /// <summary>Ignore it, and give the local file its name in small letters.</summary>
    Rename,
}

/// <summary>The options that stay in force for the names after them.</summary>
internal sealed record FileRules
{
    public Ways Ways { get; init; } = Ways.Both;

    /// <summary>Gives the local file the date of the remote one after a put, or with no way to move, at once.</summary>
    public bool Touch { get; init; }

    public FtpType Type { get; init; } = FtpType.Ascii;

    public LetterCase Case { get; init; }
}

/// <summary>A name or pattern as it was typed, with the rules in force at that place.</summary>
internal sealed record FileArgument(string Name, FileRules Rules);

/// <summary>All that a command line asks for.</summary>
internal sealed class Options
{
    /// <summary>Text to show in place of doing any work.</summary>
    public string? Answer { get; set; }

    public List<FileArgument> Files { get; } = [];

    /// <summary>Every -L, because on Windows each drive has its own.</summary>
    public List<string> LocalFolders { get; } = [];

    public string? RemoteFolder { get; set; }

    public FtpUrl? Host { get; set; }

    public string? User { get; set; }

    public string? Password { get; set; }

    /// <summary>How far the server's clock is ahead of UTC, if the user knows.</summary>
    public TimeSpan? Bias { get; set; }

    public TlsPolicy Tls { get; set; } = new();

    public int? Connections { get; set; }

    public int Verbosity { get; set; }
}
