using Ftp.Platform.Processes;
using Ftp.Transfers;
using Arm = System.Runtime.Intrinsics.Arm;
using X86 = System.Runtime.Intrinsics.X86;

namespace Ftp.Sftp.Ssh;

/// <summary>The command line for one server. Nothing in it bears on how host keys are checked.</summary>
internal sealed class SshCommand(string host, SftpOptions options)
{
    // What a user's ssh_config may ask for on behalf of a shell, and what would only harm a file transfer.
    private static readonly string[] NoExtras =
    [
        "-T", "-x", "-a", "-oClearAllForwardings=yes", "-oPermitLocalCommand=no", "-oRemoteCommand=none",
    ];

    private const string ChaCha = "chacha20-poly1305@openssh.com", Gcm = "aes256-gcm@openssh.com";

    private static readonly string[] StockCiphers =
        [ChaCha, Gcm, "aes128-gcm@openssh.com", "aes128-ctr", "aes192-ctr", "aes256-ctr"];

    private static readonly TimeSpan SettingsTimeout = TimeSpan.FromSeconds(10);

    public string Host => host;

    public SftpOptions Options => options;

    public string[] Words => [.. Start(), .. NoExtras, .. BatchMode, .. CipherOrder(), "-s", "--", host, "sftp"];

    // Where its questions cannot reach us, ssh must ask none, or a script might wait for an answer.
    private string[] BatchMode => options.AskPass is null || AskPassSocket.IsSupported ? [] : ["-oBatchMode=yes"];

    // What ssh_config comes to for this host.
    private ILookup<string, string> Settings => field ??= ReadSettings();

    /// <summary>Whether ssh means our account by "user@host". An alias is looked up in its configuration.</summary>
    public bool IsDestination(string account)
    {
        if (account.Equals($"{options.User}@{host}", StringComparison.OrdinalIgnoreCase))
            return true;
        var name = Settings["hostkeyalias"].Concat(Settings["hostname"]).FirstOrDefault();
        return account.Equals($"{Settings["user"].FirstOrDefault()}@{name}", StringComparison.OrdinalIgnoreCase);
    }

    // OpenSSH prefers ChaCha20, which is the slower where the processor has AES. Only that order changes, and only
    // where the user has chosen neither a command nor ciphers.
    private string[] CipherOrder() =>
        options.Command is ["ssh"] && (X86.Aes.IsSupported || Arm.Aes.IsSupported)
        && Settings["ciphers"].FirstOrDefault()?.Split(',') is [ChaCha, ..] ciphers
        && ciphers.ToHashSet().SetEquals(StockCiphers)
            ? [$"-oCiphers={string.Join(',', ciphers.OrderBy(cipher => cipher != Gcm))}"]
            : [];

    private ILookup<string, string> ReadSettings()
    {
        var child = ChildProcess.StartPiped([.. Start(), "-G", "--", host], new Dictionary<string, string>());
        child.Input.Dispose();
        var reading = Task.Run(new StreamReader(child.Pipe).ReadToEnd);
        // A Match rule may run a command that hangs.
        var isRead = reading.Wait(SettingsTimeout);
        if (!isRead)
            child.Terminate();
        var lines = isRead ? reading.Result.ReplaceLineEndings("\n").Split('\n') : [];
        child.Errors.Dispose();
        child.Wait();
        return lines.Select(line => line.Split(' ', 2)).ToLookup(words => words[0], words => words[^1]);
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
