using System.IO.Compression;
using Ftp.Control;
using Ftp.Queries;

namespace Ftp.Data;

/// <summary>STOR, APPE or STOU, held against the size that the server reports afterwards.</summary>
internal sealed class Upload(Connection connection, string path, FtpTransferOptions options, CancellationToken cancel)
    : IAsyncDisposable
{
    public Transfer Transfer { get; } = new(connection, options, cancel);

    private ControlChannel Control => connection.Control;

    public async Task<TransferStream> StartAsync(bool isSmallFile)
    {
        var verb = options.StoreVerb;
        var request = Request.Of(verb, path);
        // Only where the size afterwards shows whether the server inflated it rightly.
        var mayCompress = options is { MayCompress: true, IsExact: true, WriteMode: FtpWriteMode.Replace }
            && !connection.Habits.InflatesBadly;
        var compressed = await connection.PrepareTransferAsync(options.Type, mayCompress, cancel);
        await Transfer.StartAsync(request, compressed ? CompressionMode.Compress : null, null,
            mayRush: isSmallFile && verb == "STOR" && connection.Habits.Works("SIZE") == true && options.IsExact);
        return new TransferStream(Transfer, options, isUpload: true);
    }

    public async Task<FtpTransferResult> FinishAsync()
    {
        var reply = await Transfer.FinishWritingAsync();
        var unique = options.WriteMode != FtpWriteMode.Unique ? null
            : ReplyValues.UniqueName(Transfer.Opening ?? reply) ?? ReplyValues.UniqueName(reply);
        var result = new FtpTransferResult(Transfer.Bytes, reply)
        {
            UniqueName = unique,
            WasEncrypted = Transfer.Data.IsEncrypted,
        };
        if (options.WriteMode == FtpWriteMode.Unique)
            return result;

        // Mainframes and VMS store records, and their sizes say nothing about bytes.
        var canCompare = options.IsExact && connection.Habits.HasSlashPaths && connection.Habits.Works("SIZE") != false;
        var size = canCompare ? await Control.PostSafelyAsync(Request.Of("SIZE", path), cancel) : null;
        var dating = options.SetModified is { } time
            ? await TimeSetter.PostAsync(connection, path, time, cancel)
            : null;
        await connection.Ports.CallEarlyAsync(cancel);
        if (options.MoreToCome)
            connection.Ports.RequestEarly();
        var stored = size is null ? null : StampQuery.ReadSize(connection, await Control.FinalAsync(size, cancel));
        await (dating?.FinishAsync(cancel) ?? Task.CompletedTask);

        // No size is no proof of loss: a drop folder may hide the file, or hand it on at once.
        var sent = options.Offset + Transfer.Bytes;
        if (stored < sent || (stored > sent && options is { WriteMode: FtpWriteMode.Replace, Offset: 0 }))
        {
            throw new FtpTransferException($"the server has {stored} bytes where {sent} were sent")
            {
                MustStartOver = true,
            };
        }

        return result;
    }

    public ValueTask DisposeAsync() => Transfer.DisposeAsync();
}
