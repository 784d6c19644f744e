using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Cli.Trust;
using Ftp.Control;
using Ftp.Platform;
using Ftp.Shell.Settings;
using Ftp.Transfers;

namespace Ftp.Shell.Sites;

internal sealed class FtpConnection : Connection
{
    private readonly Uri? proxy;

    public FtpConnection(
        Site site, ShellSettings settings, string host, int port, CertificateValidator validator, Uri? proxy)
        : base(site, settings)
    {
        (Validator, this.proxy) = (validator, proxy);
        Store = new FtpStore(host, port) { ExplainTls = validator.Explain };
        Refresh();
    }

    public FtpStore Store { get; }

    public FtpCommands Commands => Store.Commands;

    public CertificateValidator Validator { get; }

    /// <summary>It goes through a gateway, which takes user@host as the login.</summary>
    public bool IsGated { get; init; }

    public override IRemoteStore Remote => Store;

    public override string? User => Commands.User;

    public override bool IsLoggedIn => Store.Client is { IsLoggedIn: true };

    public override string Place => Commands.Place;

    public override TransferType Type => Settings.Type ?? (StartsInAscii ? TransferType.Ascii : TransferType.Binary);

    // ftp.exe does. Only on Windows would the same bytes go as under it, as no line end is converted here.
    private bool StartsInAscii => Commands.KeepsRecords || (Settings.ActsAsFtpExe && LocalSystem.HasCrLfText);

    public override void Refresh()
    {
        Store.Options = Settings.Options with
        {
            Proxy = proxy,
            Tls = Validator.Options with { ProtectData = Settings.ProtectData }
        };
        Store.Type = Settings.Type?.Code;
    }

    /// <summary>Sends a command of the user's. A refusal is returned.</summary>
    public async Task<FtpReply> SendAsync(string line, CancellationToken cancel) => FtpCommands.IsRepeatable(line)
        ? await RetryAsync(() => Commands.SendAsync(line, cancel), cancel)
        : (await Settings.Retry.RunOnceAsync(
            () => Commands.SendAsync(line, cancel), line.TrimStart(' ').Split(' ')[0].ToUpperInvariant(), null,
            cancel))!;

    public async Task<FtpReply> ExpectAsync(string line, CancellationToken cancel) =>
        await SendAsync(line, cancel) is var reply && reply.Kind == FtpReplyKind.Completed
            ? reply
            : throw new FtpRefusedException(reply);

    /// <summary>
    /// Whether a refused login has left the user logged in. Many scripts log in again after .netrc has, and servers
    /// differ in what they make of that.
    /// </summary>
    public async Task<bool> IsStillLoggedInAsync(string? user, CancellationToken cancel) =>
        IsLoggedIn && User is not null && (user ?? User) == User && !(await SendAsync("PWD", cancel)).IsFailure;

    public Task<FtpReply> ProtectDataAsync(bool encrypt, CancellationToken cancel) =>
        RetryAsync(() => Commands.ProtectDataAsync(encrypt, cancel), cancel);

    public override string DescribeChannels()
    {
        var client = Store.Client;
        // The level is only agreed on after the login, so until then the wish counts.
        var isDataSafe = client?.Tls is not null && Settings.ProtectData && !client.RefusesProtection;
        var control = Commands.IsControlCleared ? null : client?.Tls;
        return $"Control channel: {(control is { } tls ? $"encrypted ({tls.Protocol})" : "not encrypted")}; "
            + $"Data channel: {(isDataSafe ? "encrypted" : "not encrypted")}";
    }

    public override async Task<string> ShowFolderAsync(CancellationToken cancel) =>
        $"{await ExpectAsync("PWD", cancel)}";

    // Always sent, because Emacs waits for the reply.
    public override async Task<string> SetTypeAsync(TransferType type, CancellationToken cancel) =>
        $"{await ExpectAsync($"TYPE {type.Code}", cancel)}";

    public override async Task<string> ChangeModeAsync(string mode, string path, CancellationToken cancel) =>
        $"{await ExpectAsync($"SITE CHMOD {mode} {path}", cancel)}";

    public override async Task<(FileEntry Entry, string Reply)> AskAsync(
        string path, bool wantsSize, CancellationToken cancel)
    {
        var reply = await RetryAsync(
            () => wantsSize ? Commands.AskSizeAsync(path, cancel) : Commands.AskModifiedAsync(path, cancel), cancel);
        var entry = wantsSize
            ? new FileEntry(path) { Size = ReplyValues.Size(reply) }
            : new FileEntry(path) { Modified = ReplyValues.Time(reply) };
        return entry.Size is not null || entry.Modified is not null ? (entry, $"{reply}")
            : reply.Kind == FtpReplyKind.Completed ? throw Failure.Remote($"cannot read the answer: {reply}")
            : throw new FtpRefusedException(reply);
    }

    public override async Task<ListingLines> ListAsync(
        string verb, string argument, Action<string> onReply, CancellationToken cancel)
    {
        var command = argument == "" ? verb : $"{verb} {argument}";
        var (lines, end) =
            await RetryAsync(() => Commands.ListLinesAsync(command, reply => onReply($"{reply}"), cancel), cancel);
        return new ListingLines(lines, $"{end}")
        {
            Warning = ReplyValues.AdmitsIncompleteListing(end) ? string.Join(' ', end.Lines) : null,
        };
    }

    public override async Task<string?> CloseAsync() =>
        await Commands.QuitAsync() is { IsFailure: false } farewell ? $"{farewell}" : null;

    protected override async Task<string?> GoUpAsync(CancellationToken cancel) => await SendAsync("CDUP", cancel) switch
    {
        { Kind: FtpReplyKind.Completed } reply => $"{reply}",
        { IsUnsupported: true } => await base.GoUpAsync(cancel),
        var refusal => throw new FtpRefusedException(refusal),
    };
}
