using Ftp.Control;

namespace Ftp.Server.Connections;

/// <summary>Turns the bytes of a control connection into a queue of requests, wherever the reads fall.</summary>
internal sealed class CommandReader
{
    // A null stands for a line that is no command, which still gets its reply in turn.
    private readonly Queue<Request?> waiting = new();
    private readonly List<byte> telnetRefusals = [];
    private LineSplitter splitter = new(ServerLimits.LineBytes);

    public int Count => waiting.Count;

    /// <summary>Whether a line was too long. Nothing after its start is read.</summary>
    public bool HasOverflowed { get; private set; }

    public bool HoldsAbort => waiting.Count > 0 && waiting.Any(request => request?.Verb == "ABOR");

    /// <summary>Whether the next request is one that gets its first reply without delay.</summary>
    public bool NextIsQuick =>
        waiting.TryPeek(out var next) && next?.Verb is "SIZE" or "MDTM" or "EPSV" or "PASV" or "RETR" or "STOR";

    public void Add(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            while (!HasOverflowed && splitter.Next(ref bytes) is { } line)
                waiting.Enqueue(Parse(Telnet.Unescape(line, telnetRefusals)));
        }
        catch (InvalidDataException)
        {
            HasOverflowed = true;
        }
    }

    /// <summary>The oldest request, or null if that line held a CR or a NUL.</summary>
    public Request? Take() => waiting.Dequeue();

    /// <summary>Takes a bare STAT if it is next, which keeps the replies in order.</summary>
    public bool TakeStatusQuery() =>
        waiting.TryPeek(out var next) && next is { Verb: "STAT", Argument: "" } && waiting.TryDequeue(out _);

    /// <summary>The answers that are owed to offers of Telnet options.</summary>
    public byte[] TakeTelnetRefusals()
    {
        byte[] owed = [.. telnetRefusals];
        telnetRefusals.Clear();
        return owed;
    }

    public void Clear()
    {
        waiting.Clear();
        telnetRefusals.Clear();
        splitter = new(ServerLimits.LineBytes);
    }

    private static Request? Parse(ReadOnlySpan<byte> line)
    {
        // A firewall that drops the urgent byte of a Telnet Synch leaves its other half before the ABOR.
        line = line.TrimStart([Telnet.Iac, Telnet.DataMark]);
        return line.ContainsAny((byte)'\r', (byte)0) ? null : Request.Parse(WireEncoding.Default.Decode(line));
    }
}
