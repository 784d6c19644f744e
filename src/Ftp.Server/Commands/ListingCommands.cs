using System.Buffers;
using Ftp.Control;
using Ftp.Platform.Files;
using Ftp.Server.Connections;
using Ftp.Server.Listings;
using Ftp.Server.Login;
using Ftp.Server.Transfers;

namespace Ftp.Server.Commands;

/// <summary>LIST, NLST, MLSD, MLST, and STAT with a path.</summary>
internal sealed class ListingCommands(Visitor visitor, DataChannel data, FactFormat facts)
{
    private const int BatchBytes = 16 << 10;

    private readonly Lister lister = new(visitor.Files, visitor.Folder, new LongFormat(visitor.Owners));

    public Reply List(string argument) => Send(lister.Lines(lister.Understand(argument).With("l")));

    public Reply Names(string argument) => Send(lister.Lines(lister.Understand(argument)));

    /// <summary>Dot and dot-dot show a client that the path is a folder, even an empty one.</summary>
    public Reply Status(string argument)
    {
        var options = lister.Understand(argument).With("la");
        // The reply is built whole, so it is held to one folder.
        return options.IsRecursive
            ? new Reply(504, "STAT does not recurse; use LIST.")
            : new Reply(213, $"Status of {argument}:") { Body = [.. lister.Lines(options)] };
    }

    public Reply FolderFacts(string name)
    {
        var path = visitor.Folder.Resolve(name);
        return visitor.Files.Status(path).Type == FileType.Folder
            ? Send(visitor.Files.Entries(path).Select(facts.Line))
            : new Reply(501, $"{name}: Not a directory.");
    }

    public Reply FileFacts(string name)
    {
        var path = visitor.Folder.Resolve(name);
        return new Reply(250, $"Facts of {path}:") { Body = [facts.Line(visitor.Files.Follow(path, path))] };
    }

    private Reply Send(IEnumerable<string> lines)
    {
        data.RequireReady(visitor.IsGuest);
        using var connection = data.Open("Opening a data connection for the listing.");
        var batch = new ArrayBufferWriter<byte>();
        foreach (var line in lines)
        {
            batch.Write(WireEncoding.Default.Encode($"{Reply.OneLine(line)}\r\n"));
            if (batch.WrittenCount < BatchBytes)
                continue;
            connection.Send(batch.WrittenSpan);
            batch.ResetWrittenCount();
        }
        connection.Send(batch.WrittenSpan);
        connection.FinishSending();
        return new Reply(226, "Listing complete.");
    }
}
