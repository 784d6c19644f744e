using Ftp.Queries;

namespace Ftp.Transfers.Sessions;

/// <summary>Questions about one remote path.</summary>
internal static class Lookups
{
    extension(Session session)
    {
        public Task<FileStamp> StampAsync(string path, CancellationToken cancel) =>
            session.TalkAsync(connection => StampQuery.AskAsync(connection, path, cancel), cancel);

        public async Task<bool> IsFolderAsync(string path, CancellationToken cancel)
        {
            try
            {
                return await session.TalkAsync(connection =>
                    new Lister(connection, cancel).VisitAsync(path, () => Task.FromResult(true)), cancel);
            }
            catch (FtpRefusedException refusal) when (refusal.Reply.Code != 530)
            {
                return false;
            }
        }

        /// <summary>Throws if the server cannot tell.</summary>
        public async Task<bool> ExistsAsync(string path, CancellationToken cancel) =>
            (await session.StampAsync(path, cancel)).IsKnown || await session.FindAsync(path, cancel) is not null;

        /// <summary>A file's line in its folder's listing. Throws if the listing is not whole and lacks it.</summary>
        public async Task<FtpEntry?> FindAsync(string path, CancellationToken cancel)
        {
            path = path.TrimEnd('/');
            var listing = await session.RunAsync(client => client.ListAsync(RemotePath.Folder(path), cancel), cancel);
            var found = listing.Entries.FirstOrDefault(entry => entry.Name == RemotePath.Name(path));
            return found is not null || listing.IsComplete
                ? found
                : throw Failure.Remote($"cannot tell whether {path} exists: its folder's listing is not whole");
        }
    }
}
