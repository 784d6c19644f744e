using Ftp.Cli;
using Ftp.Cli.Accounts;
using Ftp.Cli.Text;
using Ftp.Platform.Files;
using Ftp.Platform.Processes;

namespace Ftp.Shell.Sites;

/// <summary>
/// The places, other than the script itself, that logins come from. Each is read only when it is needed.
/// </summary>
internal sealed class Credentials(Disk disk)
{
    private string? password;

    public string? NetrcFile { get; init; }

    /// <summary>The user named the file, so it must be there.</summary>
    public bool NetrcIsNamed { get; init; }

    public string? PasswordFile { get; init; }

    public string? PasswordCommand { get; init; }

    public string? PasswordVariable { get; init; }

    /// <summary>Whether <see cref="Password"/> has a source, which this does not read.</summary>
    public bool HasPassword => (PasswordFile ?? PasswordCommand ?? PasswordVariable) is not null;

    public Netrc Netrc() => Cli.Accounts.Netrc.Load(disk, NetrcFile, NetrcIsNamed);

    /// <summary>The first line of --password-file or of --password-command's output, or else FTP_PASSWORD.</summary>
    public string? Password()
    {
        try
        {
            return password ??= PasswordFile is { } file
                ? FirstLine(TextLines.OfFile(disk, file, keepBytes: true), file)
                : PasswordCommand is { } command ? Run(command)
                : PasswordVariable;
        }
        catch (Failure failure)
        {
            // Whatever the cause, it is the login that fails, and the exit status must say so.
            throw new Failure(ExitCode.Login, failure.Message);
        }
    }

    private static string Run(string command)
    {
        const string Name = "--password-command";
        var child = Failure.Naming(Name, () => LocalShell.Start(command, ChildPipe.FromOutput));
        var lines = TextLines.Of(child.Pipe, Name, keepBytes: true);
        return child.Wait() is not 0 and var status
            ? throw new Failure(ExitCode.Login, $"{Name} ended with status {status}")
            : FirstLine(lines, Name);
    }

    // Spaces at the end cannot be seen, and "echo secret > file" leaves one on Windows.
    private static string FirstLine(List<string> lines, string source) =>
        lines.FirstOrDefault()?.TrimEnd(' ', '\t') is [_, ..] first
            ? first
            : throw new Failure(ExitCode.Login, $"{source}: there is no password on the first line");
}
