using Ftp.Cli.Sites;
using Ftp.Shell.Settings;
using Ftp.Transfers;

namespace Ftp.Shell.Sites;

/// <summary>The lines of a listing, and the reply that ended it.</summary>
internal sealed record ListingLines(IReadOnlyList<string> Lines, string? Reply)
{
    /// <summary>Why entries may be missing, where that does not fail the listing.</summary>
    public string? Warning { get; init; }

    public IReadOnlyList<StoreException> Failures { get; init; } = [];
}

/// <summary>The shell's place on one server. What differs between protocols is behind its abstract members.</summary>
internal abstract class Connection(Site site, ShellSettings settings)
{
    /// <summary>What the user asked for, which behind a gate is not the store's host.</summary>
    public Site Site => site;

    /// <summary>Makes one attempt at each operation.</summary>
    public abstract IRemoteStore Remote { get; }

    /// <summary>The same store, with the user's retries.</summary>
    public IFileStore Files => Remote.WithRetries(settings.Retry);

    /// <summary>Who has logged in, or has begun to.</summary>
    public abstract string? User { get; }

    public abstract bool IsLoggedIn { get; }

    /// <summary>Changes whenever the working folder may have.</summary>
    public abstract string Place { get; }

    /// <summary>The type of the next transfer.</summary>
    public virtual TransferType Type => settings.Type ?? TransferType.Binary;

    /// <summary>The last cd was refused, so the working folder is not the one that the script expects.</summary>
    public bool HasCdFailed { get; set; }

    /// <summary>Where <c>cd -</c> leads.</summary>
    public string? PreviousFolder { get; set; }

    /// <summary>A bookmark's folder that is still to be entered, once somebody has logged in.</summary>
    public bool AwaitsBookmarkFolder { get; set; } = site.Bookmark is not null;

    protected ShellSettings Settings => settings;

    /// <summary>Hands the store the settings as they are now.</summary>
    public abstract void Refresh();

    public abstract string DescribeChannels();

    /// <summary>The answer to pwd, in the form of FTP's reply.</summary>
    public abstract Task<string> ShowFolderAsync(CancellationToken cancel);

    public abstract Task<string> SetTypeAsync(TransferType type, CancellationToken cancel);

    public abstract Task<string> ChangeModeAsync(string mode, string path, CancellationToken cancel);

    /// <summary>A file's size or time, with a reply that says the same.</summary>
    public abstract Task<(FileEntry Entry, string Reply)> AskAsync(
        string path, bool wantsSize, CancellationToken cancel);

    /// <summary>What LIST, NLST or MLSD gives for an argument, which may be empty.</summary>
    public abstract Task<ListingLines> ListAsync(
        string verb, string argument, Action<string> onReply, CancellationToken cancel);

    /// <summary>Returns the server's farewell, if it gives one.</summary>
    public abstract Task<string?> CloseAsync();

    /// <summary>Null goes up.</summary>
    public async Task<string> ChangeFolderAsync(string? path, CancellationToken cancel)
    {
        HasCdFailed = true;
        var reply = await (path is null
            ? GoUpAsync(cancel)
            : RetryAsync(() => Remote.ChangeDirectoryAsync(path, cancel), cancel));
        HasCdFailed = false;
        OnFolderChanged();
        return reply ?? "250 Directory changed.";
    }

    public Task<string> GetFolderAsync(CancellationToken cancel) =>
        RetryAsync(() => Remote.GetCurrentDirectoryAsync(cancel), cancel);

    protected virtual void OnFolderChanged()
    {
    }

    protected virtual Task<string?> GoUpAsync(CancellationToken cancel) =>
        RetryAsync(() => Remote.ChangeDirectoryAsync("..", cancel), cancel);

    protected Task<T> RetryAsync<T>(Func<Task<T>> work, CancellationToken cancel) =>
        settings.Retry.RunAsync(work, cancel);
}
