using Ftp.Shell.Settings;

namespace Ftp.Shell.Startup;

/// <summary>What the command line asks for.</summary>
internal sealed class Invocation
{
    /// <summary>The help or the version, if that is all that was asked for.</summary>
    public string? Answer { get; set; }

    /// <summary>A host and a port, or URLs, or the files of -u.</summary>
    public List<string> Operands { get; } = [];

    /// <summary>Kept as changes, so that they can be made again over those of the start-up file.</summary>
    public List<Action<ShellSettings>> Changes { get; } = [];

    /// <summary>Each --batch and --execute, in order. If there are any, standard input holds no commands.</summary>
    public List<(string Text, bool IsFile)> Scripts { get; } = [];

    /// <summary>The file of -s:FILE.</summary>
    public string? FtpExeScript { get; set; }

    public bool StopsAtFailure { get; set; }

    public bool ExitsZero { get; set; }

    public bool SkipsStartupFile { get; set; }

    /// <summary>The prompt is shown on a pipe too.</summary>
    public bool AlwaysPrompts { get; set; }

    public string? Netrc { get; set; }

    public string? PasswordFile { get; set; }

    public string? PasswordCommand { get; set; }

    public string? Report { get; set; }

    public string? Output { get; set; }

    public string? UploadTo { get; set; }

    public bool Resumes { get; set; }

    public bool BypassesCaches { get; set; }

    public void ApplyTo(ShellSettings settings) => Changes.ForEach(change => change(settings));
}
