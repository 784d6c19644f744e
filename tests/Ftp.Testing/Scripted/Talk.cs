using System.Net;
using System.Net.Sockets;

namespace Ftp.Testing;

/// <summary>One control connection of a scripted server, as a handler sees it. Commands come one at a time.</summary>
public sealed class Talk
{
    private readonly ScriptedServer server;
    private readonly NetworkStream control;
    private readonly CommandReader reader;
    private Socket? dataListener;
    private IPEndPoint? dataTarget;
    private NetworkStream? data;

    internal Talk(ScriptedServer server, Socket socket, int number)
    {
        (this.server, Number, Folder) = (server, number, server.Script.Home);
        control = socket.AsStream();
        reader = new CommandReader(control, Script);
    }

    /// <summary>Which connection this is, from 1.</summary>
    public int Number { get; }

    /// <summary>Of the command in hand, in capitals.</summary>
    public string Verb { get; private set; } = "";

    /// <summary>A handler may change it before it proceeds.</summary>
    public string Argument { get; set; } = "";

    public bool IsLoggedIn { get; set; }

    public string Folder { get; set; }

    public bool IsBinary { get; set; }

    /// <summary>Where REST said that the next transfer starts.</summary>
    public int Offset { get; set; }

    public MemoryTree Files => Script.Files;

    /// <summary>The argument as a name in <see cref="Files"/>.</summary>
    public string Path => PathOf(Argument);

    /// <summary>Cancelled when the server is disposed of.</summary>
    public CancellationToken Stopping => server.Stopping;

    /// <summary>The open data connection. It is closed when the handler returns.</summary>
    public NetworkStream Data => data ?? throw new InvalidOperationException("no data connection is open");

    internal Script Script => server.Script;

    internal bool CanOpenData => dataListener is not null || dataTarget is not null;

    internal string? User { get; set; }

    internal string? RenameSource { get; set; }

    /// <summary>Does what a well-behaved server does about the command.</summary>
    public async Task ProceedAsync() => await SayAsync(await UsualVerbs.AnswerAsync(this));

    /// <summary>
    /// Starts the transfer that the command asks for, and stops at this byte of the file or listing. The data
    /// connection stays open, and the last reply is the handler's to give. False if the command was refused.
    /// </summary>
    public async Task<bool> TransferUpToAsync(int position)
    {
        if (await TransferVerbs.StartAsync(this, position) is not { } refusal)
            return true;
        await SayAsync(refusal);
        return false;
    }

    public async Task SayAsync(string reply)
    {
        if (Script.Wording(reply) is not { } text)
            return;
        server.Said(this, text);
        await WriteAsync(Encode(text.Split('\n')));
    }

    /// <summary>Puts bytes on the control connection as they are.</summary>
    public async Task WriteAsync(byte[] bytes)
    {
        if (Script.PacketSize is not { } size)
        {
            await control.WriteAsync(bytes, Stopping);
            return;
        }
        foreach (var packet in bytes.Chunk(size))
        {
            await control.WriteAsync(packet, Stopping);
            Thread.Sleep(1);
        }
    }

    /// <summary>Waits for the next command, such as an ABOR, and makes it the one in hand.</summary>
    public async Task<string> ReadAsync()
    {
        var line = await reader.ReadAsync(Stopping);
        server.Heard(this, line);
        var words = line.Split(' ', 2);
        (Verb, Argument) = (words[0].ToUpperInvariant(), words.ElementAtOrDefault(1) ?? "");
        return line;
    }

    public Task PauseAsync(int milliseconds) => Task.Delay(milliseconds, Stopping);

    /// <summary>Keeps both connections open and says nothing more.</summary>
    public Task StallAsync() => PauseAsync(Timeout.Infinite);

    /// <summary>Closes both connections. It never returns.</summary>
    public async Task HangUpAsync(string? lastWords = null)
    {
        if (lastWords is not null)
            await SayAsync(lastWords);
        throw new EndOfStreamException();
    }

    /// <summary>Listens for a passive data connection, and returns the port.</summary>
    public int Listen()
    {
        Aim(null);
        dataListener = Connection.Listen(IPAddress.Loopback);
        return dataListener.Port();
    }

    /// <summary>Accepts or makes the data connection, without a word on the control connection.</summary>
    public async Task<NetworkStream> OpenDataAsync()
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(Stopping);
        patience.CancelAfter(TimeSpan.FromSeconds(10));
        try
        {
            var socket = dataListener is not null
                ? await dataListener.AcceptAsync(patience.Token)
                : await Connection.OpenAsync(dataTarget ?? throw new EndOfStreamException(), patience.Token);
            return data = socket.AsStream();
        }
        finally
        {
            Aim(null);
        }
    }

    public void CloseData(bool reset = false)
    {
        if (data is null)
            return;
        if (reset)
            data.Reset();
        data.Dispose();
        (data, Offset) = (null, 0);
    }

    internal string PathOf(string name) =>
        Script.Naming(name) is var mapped && mapped.StartsWith('/') ? mapped : $"{Folder}/{mapped}";

    internal byte[] Encode(IEnumerable<string> lines) =>
        Script.Encoding.GetBytes(string.Concat(lines.Select(line => line + Script.LineEnd)));

    /// <summary>Stops listening for a data connection, and notes the client's address if there is one.</summary>
    internal void Aim(IPEndPoint? target)
    {
        dataListener?.Dispose();
        (dataListener, dataTarget) = (null, target);
    }

    internal async Task RunAsync()
    {
        // A handler may be blocked in a call that it gave no token.
        using var unblock = Stopping.Register(() => data?.Dispose());
        await Script.Greeting(this);
        while (true)
        {
            await ReadAsync();
            await (Script.TakeHandler(Verb, Argument)?.Invoke(this) ?? ProceedAsync());
            CloseData();
        }
    }

    internal async Task CloseAsync()
    {
        CloseData();
        Aim(null);
        try
        {
            // Closing with commands unread would send a reset, which can overtake the last reply.
            control.Socket.Shutdown(SocketShutdown.Send);
            await control.CopyToAsync(Stream.Null, Stopping);
        }
        catch (Exception failure) when (Connection.IsOver(failure))
        {
            // There is nobody left to read that reply.
        }
        await control.DisposeAsync();
    }
}
