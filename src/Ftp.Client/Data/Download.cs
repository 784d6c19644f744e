using System.IO.Compression;
using Ftp.Control;
using Ftp.Queries;

namespace Ftp.Data;

/// <summary>RETR, held against the size that the server gave for the file.</summary>
internal sealed class Download(Connection connection, string path, FtpTransferOptions options, CancellationToken cancel)
    : IAsyncDisposable
{
    private FileStamp stamp;
    private Exchange? timeAfter;

    /// <summary>What the server said of the file before its first byte.</summary>
    public FileStamp Stamp => stamp;

    public Transfer Transfer { get; } = new(connection, options, cancel);

    public async Task<TransferStream> StartAsync()
    {
        var request = Request.Of("RETR", path);
        var compressed = await connection.PrepareTransferAsync(options.TypeCode, mayCompress: true, cancel);
        // In ASCII, SIZE is refused, or costs the server a pass over the file.
        var query = new StampQuery(connection, path, withSize: options.IsExact);
        CompressionMode? compression = compressed ? CompressionMode.Decompress : null;
        await Transfer.StartAsync(request, compression, () => query.PostAsync(cancel), maySendEarly: false);
        stamp = query.Answer;
        // Unix and Windows text only grows on its way to the wire. Other systems' sizes say nothing about bytes.
        var isComparable = options.IsExact || (options.Type == FtpType.Ascii && connection.Capabilities.HasSlashPaths);
        if (isComparable && options.Offset == 0 && stamp.Size is null && Transfer.Opening is { } opening)
            stamp = stamp with { Size = ReplyValues.AnnouncedSize(opening) };
        return new TransferStream(Transfer, options, isUpload: false);
    }

    /// <summary>Moves the rest of the data.</summary>
    public async Task CopyToAsync(TransferStream data, Stream destination)
    {
        try
        {
            await Pump.DownloadAsync(Transfer, data, destination, cancel);
        }
        catch (FtpTransferException) when (HasEverything)
        {
            // The closing reply decides.
        }
    }

    public async Task<FtpTransferResult> FinishAsync()
    {
        var reply = await Transfer.FinishReadingAsync(stamp.Modified is null ? null : () =>
        {
            timeAfter = connection.Control.Post(StampQuery.TimeRequest(path));
            timeAfter.IsEarly = true;
        });
        var end = options.Offset + Transfer.Bytes;
        if (end < stamp.Size)
            throw new FtpTransferException($"the transfer ended after {end} of {stamp.Size} bytes");
        // More than promised is a growing file or a wrong SIZE. After REST it may be the whole file over again.
        if (end > stamp.Size && options.Offset > 0 && Transfer.Bytes >= stamp.Size)
            throw new FtpTransferException("the server ignored the restart point") { MustStartOver = true };
        if (!Transfer.Data.EndedCleanly && stamp.Size is null && !await IsPlausibleAsync(end))
        {
            throw new FtpTransferException(
                "TLS ended without its closing alert, and no size shows that the file is whole");
        }

        return new FtpTransferResult(Transfer.Bytes, reply)
        {
            Modified = stamp.Modified,
            WasEncrypted = Transfer.Data.IsEncrypted,
        };
    }

    /// <summary>The file's time now that it has been read; null if the server does not tell.</summary>
    public async Task<DateTimeOffset?> AskTimeAgainAsync()
    {
        if (stamp.Modified is null)
            return null;
        if (timeAfter is not { IsAbandoned: false })
        {
            timeAfter = connection.Control.Post(StampQuery.TimeRequest(path));
            if (options.MoreToCome)
                connection.Ports.RequestEarly();
        }
        return ReplyValues.Time(await connection.Control.FinalAsync(timeAfter, cancel));
    }

    /// <summary>Whether a broken data connection had delivered everything: some servers end with a reset.</summary>
    public bool HasEverything => options.IsExact && options.Offset + Transfer.Bytes == stamp.Size;

    public ValueTask DisposeAsync() => Transfer.DisposeAsync();

    // Text only grows on its way to the wire.
    private async Task<bool> IsPlausibleAsync(long end) =>
        !options.IsExact && (await StampQuery.AskAsync(connection, path, cancel)).Size <= end;
}
