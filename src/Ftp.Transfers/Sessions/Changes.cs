
namespace Ftp.Transfers.Sessions;

/// <summary>
/// Commands that change the server. When the connection is lost before the reply, such a command may have been carried
/// out, so it is sent again only after a look shows that it was not.
/// </summary>
internal static class Changes
{
    extension(Session session)
    {
        public Task<FtpReply> DeleteAsync(string path, CancellationToken cancel) => session.RunOnceAsync(
            client => client.DeleteFileAsync(path, cancel), $"deleting {path}",
            async () => !await session.ExistsAsync(path, cancel), cancel);

        public Task<FtpReply> RemoveFolderAsync(string path, CancellationToken cancel) => session.RunOnceAsync(
            client => client.DeleteDirectoryAsync(path, cancel), $"removing {path}",
            async () => !await session.IsFolderAsync(path, cancel), cancel);

        public Task<FtpReply> MakeFolderAsync(string path, CancellationToken cancel) => session.RunOnceAsync(
            client => client.CreateDirectoryAsync(path, cancel), $"making {path}",
            async () => await session.IsFolderAsync(path, cancel), cancel);

        public Task<FtpReply> RenameAsync(
            string from, string to, CancellationToken cancel, Action<FtpReply>? heard = null) => session.RunOnceAsync(
            client => client.RenameAsync(from, to, heard, cancel), $"renaming {from}",
            async () => !await session.ExistsAsync(from, cancel) && await session.ExistsAsync(to, cancel), cancel);

        /// <summary>Makes a folder and those above it, as far as they are missing. Null if it was there.</summary>
        public async Task<FtpReply?> MakeFoldersAsync(string path, CancellationToken cancel)
        {
            if (await session.IsFolderAsync(path, cancel))
                return null;
            if (RemotePath.Folder(path.TrimEnd('/')) is { } parent)
                await session.MakeFoldersAsync(parent, cancel);
            try
            {
                return await session.MakeFolderAsync(path, cancel);
            }
            catch (FtpRefusedException)
            {
                // Someone else has just made it, or it is "a/..", which exists now that "a" does.
                if (await session.IsFolderAsync(path, cancel))
                    return null;
                throw;
            }
        }

        /// <summary>
        /// Runs something at most once. Without <paramref name="hasHappened"/>, a lost reply is a failure.
        /// </summary>
        public async Task<FtpReply> RunOnceAsync(
            Func<FtpClient, Task<FtpReply>> operation, string what, Func<Task<bool>>? hasHappened,
            CancellationToken cancel)
        {
            var retry = new Retry(session.Settings);
            while (true)
            {
                try
                {
                    return await operation(await session.ConnectedAsync(cancel));
                }
                catch (FtpConnectionException lost)
                {
                    // A 421 is the server's word that it did not get to the command.
                    var isInDoubt = !lost.NothingHappened && lost.Reply is null;
                    if ((isInDoubt && hasHappened is null) || !session.MayRetry(retry, lost))
                        throw isInDoubt ? InDoubt(what, lost) : lost;
                    await retry.PauseAsync(lost, cancel);
                    if (isInDoubt && await LookAsync(hasHappened!, what))
                        return FtpReply.Of(250, $"Done: {what} had happened before the connection was lost.");
                }
            }
        }
    }

    /// <summary>False if the server refuses.</summary>
    public static async Task<bool> SucceedsAsync(Task command)
    {
        try
        {
            await command;
            return true;
        }
        catch (FtpRefusedException)
        {
            return false;
        }
    }

    // A failure that says "nothing happened" would invite another connection to send the command again.
    private static async Task<bool> LookAsync(Func<Task<bool>> hasHappened, string what)
    {
        try
        {
            return await hasHappened();
        }
        catch (FtpConnectionException lost)
        {
            throw InDoubt(what, lost);
        }
    }

    private static FtpConnectionException InDoubt(string what, FtpConnectionException lost) =>
        new($"{lost.Message}; {what} may or may not have happened", lost);
}
