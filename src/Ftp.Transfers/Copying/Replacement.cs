namespace Ftp.Transfers.Copying;

/// <summary>Gives a whole upload its real name, so that the name never leads to half a file.</summary>
internal sealed class Replacement(IFileStore store, string temporary, string path, ITransferObserver observer)
{
    /// <exception cref="CannotStageException">Renaming is not allowed, and staging is only preferred.</exception>
    public async Task RunAsync(Staging staging, CancellationToken cancel)
    {
        try
        {
            await RenameAsync(cancel);
        }
        catch (StoreException failure) when (staging == Staging.Preferred
            && failure is { IsRefusal: true, Kind: StoreError.Denied or StoreError.NotSupported or StoreError.Refused })
        {
            throw new CannotStageException();
        }
    }

    // Where the server will not rename over a file, the old one steps aside until the new one is in place.
    private async Task RenameAsync(CancellationToken cancel)
    {
        try
        {
            await store.RenameAsync(temporary, path, cancel);
            return;
        }
        catch (StoreException failure) when (failure.IsRefusal)
        {
            if (await store.IsDirectoryAsync(path, cancel))
            {
                throw new StoreException(
                    StoreError.InTheWay, $"{path} is a folder; to put a file into it, write {path}/");
            }
            if (await store.StatAsync(path, cancel) is null)
                throw;
        }
        var aside = await store.FreeNameAsync(StorePath.WithSuffix(path, ".ftp-old"), cancel);
        // From here on an interruption would leave the name empty, so there is none.
        try
        {
            await store.RenameAsync(path, aside, CancellationToken.None);
        }
        catch (StoreException lost) when (lost.Kind == StoreError.ConnectionLost)
        {
            throw Final(lost, $"{lost.Message}; if {path} is missing, it is now {aside}");
        }
        await TakePlaceAsync(aside);
        if (!await store.DeleteFileAsync(aside, CancellationToken.None).SucceedsAsync())
            observer.OnWarning($"the old file may not be deleted, and stays as {aside}");
    }

    private async Task TakePlaceAsync(string aside)
    {
        try
        {
            await store.RenameAsync(temporary, path, CancellationToken.None);
        }
        catch (StoreException failure)
        {
            try
            {
                await store.RenameAsync(aside, path, CancellationToken.None);
            }
            catch (StoreException)
            {
                throw Final(failure, $"{path} could not be replaced ({failure.Message}); the old file is now {aside}");
            }
            // The account may rename, so writing in place is not called for.
            throw failure.IsRefusal ? Final(failure, failure.At(path).Message) : failure;
        }
    }

    private static StoreException Final(StoreException cause, string message) =>
        new(cause.IsRefusal ? StoreError.TransferFailed : cause.Kind, message, cause) { IsTransient = false };
}
