using System.Globalization;
using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Control;
using Ftp.Sftp;
using Ftp.Shell.Settings;
using Ftp.Transfers;

namespace Ftp.Shell.Sites;

#pragma warning disable CA1001 // CloseAsync disposes of the store.

/// <summary>
/// A connection over SFTP. ssh needs the user's name before it connects, so nothing is sent until the login, or until
/// a command needs the server. The replies are made up here, in the form that scripts for FTP look for.
/// </summary>
internal sealed class SftpConnection : Connection
{
    private SftpStore store;
    private string? user;
    private bool isLoggedIn;
    private int moves;

    /// <param name="site">The server.</param>
    /// <param name="settings">The shell's.</param>
    /// <param name="options">For a script that never logs in, which leaves it all to ssh.</param>
    public SftpConnection(Site site, ShellSettings settings, SftpOptions options) : base(site, settings)
    {
        // The store starts in a bookmark's folder by itself, since any command may be the one that connects.
        store = new SftpStore(site.Host, options, BookmarkFolder);
        AwaitsBookmarkFolder = false;
    }

    public override IRemoteStore Remote => store;

    public override string? User => user;

    public override bool IsLoggedIn => isLoggedIn;

    public override string Place => $"{moves}";

    /// <summary>The name from <c>quote USER</c>, while its password is still to come.</summary>
    public string? QuotedUser { get; set; }

    private string? BookmarkFolder => Site.Bookmark?.Place.Steps.Aggregate(
        (string?)null, (above, step) => step.StartsWith('/') ? step : StorePath.Join(above, step));

    public static UnixFileMode ParseMode(string mode) =>
        mode.TrimStart('0').Length <= 4 && mode != "" && !mode.AsSpan().ContainsAnyExceptInRange('0', '7')
            ? (UnixFileMode)Convert.ToInt32(mode, 8)
            : throw Failure.Usage($"{mode}: a mode is an octal number such as 644, or a change such as u+x");

    /// <summary>Ends the session that there is. The next starts when a command needs it.</summary>
    public async Task ExpectAsync(SftpOptions options)
    {
        await store.DisposeAsync();
        (store, user, isLoggedIn) = (new SftpStore(Site.Host, options, BookmarkFolder), options.User, false);
        moves++;
    }

    /// <summary>Ends the session that there is, and starts another. After a refusal, every command fails.</summary>
    public async Task LoginAsync(SftpOptions options, CancellationToken cancel)
    {
        await ExpectAsync(options);
        // Only a fixed wait asks for a first connection to be tried again.
        var retry = Settings.Retry.Delay is null ? Settings.Retry with { Retries = 0 } : Settings.Retry;
        await store.WithRetries(retry).ConnectAsync(cancel);
        isLoggedIn = true;
    }

    public override void Refresh() => store.Timeout = Settings.Options.Timeout;

    public override string DescribeChannels() => "Control channel: encrypted (SSH); Data channel: encrypted";

    public override async Task<string> ShowFolderAsync(CancellationToken cancel) =>
        $"257 {ReplyValues.Quote((await GetFolderAsync(cancel)).ReplaceLineEndings("?"))} is the current directory.";

    public override Task<string> SetTypeAsync(TransferType type, CancellationToken cancel) =>
        type == TransferType.Ebcdic
            ? throw Failure.Usage("ebcdic needs FTP, and this connection is SFTP")
            : Task.FromResult($"200 Type set to {type.Code}.");

    public override async Task<string> ChangeModeAsync(string mode, string path, CancellationToken cancel) =>
        (await Files.SetModeAsync(path, ParseMode(mode), cancel))!;

    public override async Task<(FileEntry Entry, string Reply)> AskAsync(
        string path, bool wantsSize, CancellationToken cancel)
    {
        var entry = await Files.StatAsync(path, cancel) ?? throw Failure.Remote($"{path}: No such file");
        if (wantsSize && entry.Kind != EntryKind.File)
            throw Failure.Remote($"{path}: not a plain file");
        var value = wantsSize
            ? entry.Size?.ToString(CultureInfo.InvariantCulture)
            : entry.Modified?.ToString("yyyyMMddHHmmss", CultureInfo.InvariantCulture);
        return value is null
            ? throw Failure.Remote($"{path}: the server does not tell its {(wantsSize ? "size" : "time")}")
            : (entry, $"213 {value}");
    }

    public override async Task<ListingLines> ListAsync(
        string verb, string argument, Action<string> onReply, CancellationToken cancel)
    {
        var listed = await RetryAsync(() => new SftpListing(store, verb, argument, cancel).RunAsync(), cancel);
        onReply("150 Here is the listing.");
        return listed;
    }

    public override async Task<string?> CloseAsync()
    {
        var wasOpen = store.IsConnected;
        await store.DisposeAsync();
        return wasOpen ? "221 Goodbye." : null;
    }

    protected override void OnFolderChanged() => moves++;
}
