using System.IO.Compression;
using Ftp.Control;
using Ftp.Platform.Sockets;
using Ftp.Queries;
using Ftp.Quirks;
using Ftp.Transfers;

namespace Ftp.Data;

/// <summary>STOR, APPE or STOU, held against the size that the server reports afterwards.</summary>
internal sealed class Upload(Connection connection, string path, FtpTransferOptions options, CancellationToken cancel)
    : IAsyncDisposable
{
    private StampQuery? before;

    public Transfer Transfer { get; } = new(connection, options, cancel);

    private ControlChannel Control => connection.Control;

    // Mainframes and VMS store records, and their sizes say nothing about bytes.
    private bool CanCompareSizes =>
        options.IsExact && connection.Capabilities.HasSlashPaths && connection.Capabilities.Works("SIZE") != false;

    public async Task<TransferStream> StartAsync(bool isSmallFile)
    {
        var verb = options.StoreVerb;
        if (connection.IsUniqueOnly && (verb == "APPE" || options.Offset > 0))
            throw new FtpException($"{path}: after a unique upload, this server would replace it; connect again");
        var request = Request.Of(verb, path);
        // Only where the size afterwards shows whether the server inflated it rightly.
        var mayCompress = options is { MayCompress: true, IsExact: true, WriteMode: FtpWriteMode.Replace }
            && !connection.Capabilities.InflatesBadly;
        var compressed = await connection.PrepareTransferAsync(options.TypeCode, mayCompress, cancel);
        if (options.OnReplacing is not null && CanCompareSizes)
            before = new StampQuery(connection, path, withSize: true);
        CompressionMode? compression = compressed ? CompressionMode.Compress : null;
        var maySendEarly = isSmallFile && verb == "STOR" && options.IsExact
            && connection.Capabilities.Works("SIZE") == true;
        Func<Task>? askBefore = before is null ? null : () => before.PostAsync(cancel);
        await Transfer.StartAsync(request, compression, askBefore, maySendEarly);
        if (Transfer.Data.Socket is { } socket)
            SocketTuning.LimitUnsent(socket);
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
        {
            connection.IsUniqueOnly = Signatures.StaysUnique(reply);
            return result;
        }

        if (options.SetModified is not null)
            await LearnZoneAsync();
        var size = CanCompareSizes ? await Control.PostSafelyAsync(Request.Of("SIZE", path), cancel) : null;
        var dating = options.SetModified is { } time
            ? await TimeSetter.PostAsync(connection, path, time, cancel)
            : null;
        await connection.Ports.CallEarlyAsync(cancel);
        if (options.MoreToCome)
            connection.Ports.RequestEarly();
        var stored = size is null ? null : StampQuery.ReadSize(connection, await Control.FinalAsync(size, cancel));
        await (dating?.FinishAsync(cancel) ?? Task.CompletedTask);

        if (options.LeavesSizeToCaller)
            return result with { StoredSize = stored };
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

    public ValueTask DisposeAsync()
    {
        if (before?.Answer is { IsKnown: true } old)
            options.OnReplacing!(old);
        return Transfer.DisposeAsync();
    }

    // The time of a file that has just been written shows the server's zone, which setting a time needs too.
    private async Task LearnZoneAsync()
    {
        var server = connection.Capabilities;
        if (server.MdtmIsUtc || server.HasTriedUploadTime || (Control.Options.ServerZone ?? server.Zone) is not null)
            return;
        server.HasTriedUploadTime = true;
        if ((await StampQuery.AskTimesAsync(connection, [path], cancel))[0] is not { } shown
            || shown == before?.Answer.Modified)
        {
            return;
        }
        var zone = FileTimes.ZoneOf(shown, DateTimeOffset.UtcNow);
        if (zone == TimeSpan.Zero)
            server.MdtmIsUtc = true;
        else
            server.Zone = zone;
    }
}
