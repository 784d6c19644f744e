using Ftp.Cli.Text;
using Ftp.Platform;
using Ftp.Platform.Files;
using Ftp.Sync.Finding;
using Ftp.Transfers;

namespace Ftp.Sync.Moving;

/// <summary>
/// An upload that is written in place and then cut leaves half a file with a new date, which the next run would fetch.
/// So a mark stands beside the local file until the upload is whole.
/// </summary>
internal sealed class UploadMarks(Disk disk, LocalStore here, IFileStore server, string serverName)
{
    private const string Heading = "ftpx-upload 1";

    public void Set(Pair pair) => Disk.Tolerate(() => disk.WriteAtomically(
        PathOf(pair), StorePath.WithSuffix(pair.LocalPath, ".upload-new" + StorePath.PartSuffix), LinesOf(pair)));

    public void Clear(Pair pair) => Disk.Tolerate(() =>
    {
        if (IsSet(pair))
            disk.Delete(PathOf(pair));
    });

    /// <summary>
    /// A marked pair is put again if the remote file is a start of the local one, and otherwise left alone.
    /// </summary>
    public async Task<Pair> ApplyAsync(Pair pair, bool isText, CancellationToken cancel)
    {
        if (pair.Local is null || pair.Remote is null || !IsSet(pair))
            return pair;
        var reading = IsStartAsync(pair, isText, cancel);
        return await reading.SucceedsAsync() && await reading
            ? pair with { Order = TimeOrder.Newer }
            : pair with
            {
                Order = TimeOrder.Unknown,
                Doubt = $"it may be an upload that was cut short (delete it, or else {PathOf(pair)})",
            };
    }

    private static string PathOf(Pair pair) => StorePath.WithSuffix(pair.LocalPath, ".upload" + StorePath.PartSuffix);

    private List<string> LinesOf(Pair pair) => [Heading, StorePath.ToText($"{serverName}/{pair.RemotePath}")];

    private bool IsSet(Pair pair) =>
        disk.IsFile(PathOf(pair)) && TextLines.OfFile(disk, PathOf(pair)).SequenceEqual(LinesOf(pair));

    private async Task<bool> IsStartAsync(Pair pair, bool isText, CancellationToken cancel)
    {
        if (pair.Remote!.Size == 0)
            return true;
        await using var theirs =
            await server.OpenReadAsync(pair.RemotePath, new ReadOptions { IsText = isText }, cancel);
        await using var ours = await here.OpenReadAsync(pair.LocalPath, new ReadOptions(), cancel);
        return await Streams.StartsWithAsync(ours.Content, theirs.Content, cancel);
    }
}
