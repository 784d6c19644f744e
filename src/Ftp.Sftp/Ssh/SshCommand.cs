using Ftp.Platform.Processes;
using Ftp.Transfers;

namespace Ftp.Sftp.Ssh;

/// <summary>The command line for one server. Nothing in it bears on how host keys are checked.</summary>
internal sealed class SshCommand(string host, SftpOptions options)
{
    // What a user's ssh_config may ask for on behalf of a shell, and what would only harm a file transfer.
    private static readonly string[] NoExtras =
    [
        "-T", "-x", "-a", "-oClearAllForwardings=yes", "-oPermitLocalCommand=no", "-oRemoteCommand=none",
    ];

    public string Host => host;

    public SftpOptions Options => options;

    public string[] Words => [.. Start(), .. NoExtras, "-s", "--", host, "sftp"];

    /// <summary>Whether ssh means our account by "user@host". An alias is looked up in its configuration.</summary>
    public bool IsDestination(string account)
    {
        if (account.Equals($"{options.User}@{host}", StringComparison.OrdinalIgnoreCase))
            return true;
        var child = ChildProcess.StartPiped([.. Start(), "-G", "--", host], new Dictionary<string, string>());
        child.Input.Dispose();
        var lines = new StreamReader(child.Pipe).ReadToEnd().ReplaceLineEndings("\n").Split('\n');
        child.Errors.Dispose();
        child.Wait();
        return account.Equals(
            $"{Setting("user ")}@{Setting("hostkeyalias ") ?? Setting("hostname ")}",
            StringComparison.OrdinalIgnoreCase);

        string? Setting(string name) =>
            Array.Find(lines, line => line.StartsWith(name, StringComparison.Ordinal))?[name.Length..];
    }

    // ssh_config can put both names into a shell command, as %h and %r, and an older ssh does not check them.
    private static void Check(string what, string name, string forbidden)
    {
        if (name is "" or ['-', ..] || name.Any(char.IsControl) || name.AsSpan().ContainsAny(forbidden))
            throw new StoreException(StoreError.InvalidName, $"\"{name}\" is not a {what} name that ssh can be given");
    }

    private List<string> Start()
    {
        Check("host", host, " '\"`$\\;&<>|(){},");
        List<string> words = [.. options.Command];
        if (options.Port is { } port)
            words.AddRange("-p", $"{port}");
        if (options.User is { } user)
        {
            // A Windows account may have a backslash, a space or a dollar at its end.
            Check("user", user, "'\"`;&<>|(){}");
            words.AddRange("-l", user);
        }
        return words;
    }
}
