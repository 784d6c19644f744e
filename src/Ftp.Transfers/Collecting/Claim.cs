using Ftp.Transfers.Scheduling;

namespace Ftp.Transfers.Collecting;

/// <summary>
/// Takes a copied file out of its source. No store can delete "only if unchanged", so the file is first renamed, which
/// takes it out of the way of senders and of other runs, and goes only if it is then still the version that we have.
/// </summary>
internal sealed class Claim(
    IFileStore store, string path, FileVersion version, JobContext job, CancellationToken cancel)
    : IDisposable
{
    private readonly string original = TemporaryName.Unclaimed(path);
    private readonly TemporaryName name = new(TemporaryName.Unclaimed(path), TemporaryName.ClaimSuffix, job.Clock);

    /// <summary>Where the file is now.</summary>
    public string Path { get; private set; } = path;

    public bool IsTaken { get; private set; }

    /// <summary>False where renaming is not allowed. The last look before the deletion then has to do.</summary>
    public bool IsExclusive => Path == name.Path;

    /// <summary>False if the file has changed, or another run has taken it.</summary>
    public async Task<bool> TakeAsync()
    {
        await RenameAsync(name.Path).SucceedsAsync();
        IsTaken = await IsUnchangedAsync();
        if (!IsTaken)
            await PutBackAsync();
        return IsTaken;
    }

    /// <summary>Whether another file has the name. A longer one may be the same file, still being written.</summary>
    public async Task<bool> IsReplacedAsync() =>
        await store.StatAsync(Path, cancel) is { } now && now.Size <= version.Entry.Size;

    public Task<bool> IsUnchangedAsync() => version.IsAtAsync(store, Path, cancel);

    /// <summary>Under the claim's name it is safe too: the next run collects it.</summary>
    public async Task PutBackAsync()
    {
        // An interruption is no reason to leave it there.
        if (IsExclusive && await store.StatAsync(original, CancellationToken.None) is null)
            await RenameAsync(original, CancellationToken.None).SucceedsAsync();
    }

    public async Task DeleteAsync()
    {
        try
        {
            // After a lost reply, another file under that name is a new delivery.
            await job.Options.Retry.RunOnceAsync(
                () => store.WithoutRetries().DeleteFileAsync(Path, cancel), $"deleting {Path}",
                async () => !await IsUnchangedAsync(), cancel);
        }
        catch (StoreException failure) when (failure.IsRefusal)
        {
            await PutBackAsync();
            throw;
        }
    }

    /// <summary>Moves the file to a free name in a directory, and returns that path.</summary>
    public async Task<string> MoveAsync(string directory)
    {
        try
        {
            await RenameAsync(await store.FreeNameAsync(StorePath.Join(directory, StorePath.Name(original)), cancel));
            return Path;
        }
        catch (StoreException failure) when (failure.IsRefusal)
        {
            await PutBackAsync();
            throw;
        }
    }

    public void Dispose() => name.Dispose();

    // That the old name is taken shows nothing after a lost reply: a sender may have used it again.
    private async Task RenameAsync(string freeName, CancellationToken? instead = null)
    {
        var stop = instead ?? cancel;
        await job.Options.Retry.RunOnceAsync(
            () => store.WithoutRetries().RenameAsync(Path, freeName, stop), $"renaming {Path}",
            async () => await store.StatAsync(freeName, stop) is not null, stop);
        Path = freeName;
    }
}
