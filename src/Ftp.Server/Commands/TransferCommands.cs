using System.Diagnostics;
using Ftp.Platform.Files;
using Ftp.Server.Connections;
using Ftp.Server.Logging;
using Ftp.Server.Login;
using Ftp.Server.Options;
using Ftp.Server.Transfers;

namespace Ftp.Server.Commands;

/// <summary>RETR, STOR, STOU and APPE. A 226 is sent only when every byte has been handed on or stored.</summary>
internal sealed class TransferCommands(
    Visitor visitor, bool mayModify, ServerOptions options, DataChannel data, TransferLog log)
{
    public Reply Retrieve(string name)
    {
        var path = visitor.Folder.Resolve(name);
        using var file = visitor.Files.OpenFile(path, OpenFlags.Read, out var size);
        _ = Upload.RestartOffset(file, size, data.Restart, data.IsAscii);
        data.RequireReady(visitor.IsGuest);
        using var connection = data.Open($"Opening {data.TypeName} mode data connection for {name} ({size} bytes).");
        Logged(new TransferRecord(Direction.Download, path, name), connection, () =>
        {
            FileCopy.Send(file, size, data.Restart, data.IsAscii, connection);
            connection.FinishSending();
        });
        return new Reply(226, "Transfer complete.");
    }

    public Reply Store(string name)
    {
        var path = Target(name);
        if (data.Restart > 0 && !mayModify)
            return new Reply(550, "Anonymous users may not change existing files.");
        using var upload = data.Restart > 0 ? Upload.Resuming(visitor.Files, path, data.Restart, data.IsAscii)
            : mayModify ? Replacing(path)
            : Unique(path);
        return upload.Path == path ? Receive(upload, Direction.Upload, name) : ReceiveUnique(upload, path, name);
    }

    public Reply StoreUnique(string name)
    {
        name = name == "" ? "upload" : name;
        var path = Target(name);
        RefuseRestart("STOU");
        using var upload = Unique(path);
        return ReceiveUnique(upload, path, name);
    }

    public Reply Append(string name)
    {
        var path = Target(name);
        using var upload = mayModify ? Upload.Appending(visitor.Files, path) : Upload.OnlyIfNew(visitor.Files, path);
        // Some clients resume with both REST and APPE, which is sound as long as the two agree.
        if (data.Restart != upload.Offset)
            RefuseRestart("APPE");
        return Receive(upload, Direction.Append, name);
    }

    private IUpload Replacing(string path) => options.UploadsAtomically
        ? AtomicUpload.Replacing(visitor.Files, path)
        : Upload.Replacing(visitor.Files, path);

    private IUpload Unique(string path)
    {
        var reserved = Upload.Unique(visitor.Files, path);
        return options.UploadsAtomically ? new AtomicUpload(visitor.Files, reserved.Path, reserved) : reserved;
    }

    private string Target(string name)
    {
        data.RequireReady(visitor.IsGuest);
        // Tidying the path would turn "notes/" into the file "notes", and overwrite that.
        return name.Split('/')[^1] is "" or "." or ".."
            ? throw new RefusalException(553, $"{name}: That names a folder, not a file.")
            : visitor.Folder.Resolve(name);
    }

    private void RefuseRestart(string verb)
    {
        if (data.Restart > 0)
            throw new RefusalException(554, $"{verb} cannot start at {data.Restart}; use STOR after REST.");
    }

    // RFC 1123 puts the name in the 150; BSD clients have always shown the one in the 226.
    private Reply ReceiveUnique(IUpload upload, string wantedPath, string name)
    {
        var unique = name + upload.Path[wantedPath.Length..];
        Receive(upload, Direction.Upload, name, $"FILE: {unique}");
        return new Reply(226, $"Transfer complete (unique file name: {unique}).");
    }

    private Reply Receive(IUpload upload, Direction direction, string name, string? announcement = null)
    {
        using var connection = data.Open(announcement ?? $"Opening {data.TypeName} mode data connection for {name}.");
        Logged(new TransferRecord(direction, upload.Path, name), connection, () =>
        {
            upload.Begin();
            FileCopy.Receive(upload.File, upload.Offset, data.IsAscii, connection);
            // In the clear, the data of a client that dies ends just as a whole file does.
            if (upload is AtomicUpload && connection.MayHaveBeenAbandoned)
                throw new RefusalException(426, "The client left before the upload was confirmed.");
            upload.Complete(options.SyncsUploads);
            connection.FinishReceiving();
        });
        return new Reply(226, "Transfer complete.");
    }

    private void Logged(TransferRecord record, DataConnection connection, Action transfer)
    {
        var start = Stopwatch.GetTimestamp();
        var isComplete = false;
        try
        {
            transfer();
            isComplete = true;
        }
        finally
        {
            if (log.IsOn)
            {
                log.Write(record with
                {
                    IsAscii = data.IsAscii,
                    IsProtected = data.IsProtected,
                    Restart = data.Restart,
                    Bytes = connection.Bytes,
                    FileSize = visitor.Files.TryStatus(record.Path)?.Size ?? 0,
                    Duration = Stopwatch.GetElapsedTime(start),
                    IsComplete = isComplete,
                }, visitor);
            }
        }
    }
}
