using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Ftp.Testing;

/// <summary>
/// A bad network in front of a server. Passive data connections go through it too. For that it rewrites the server's
/// replies, or, where TLS hides them, acts as a SOCKS proxy for that one server.
/// </summary>
public sealed class Relay : IAsyncDisposable
{
    private readonly IPEndPoint server;
    private readonly Socket listener;
    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentQueue<Task> work = new();
    private readonly List<RelayFault> planned = [];
    private readonly ConcurrentQueue<RelayFault> fired = new();
    private readonly Dictionary<(RelayChannel, RelayDirection), long> passed = [];
    private volatile bool isEncrypted;

    private Relay(IPEndPoint server, TimeSpan delay, bool isProxy = false)
    {
        (this.server, Delay) = (server, delay);
        listener = Connection.Listen(server.Address);
        Port = listener.Port();
        Spawn(() => ServeAsync(isProxy ? ProxyAsync : RelayControlAsync));
    }

    public string Host => server.Address.ToString();

    public int Port { get; }

    /// <summary>The faults that have happened.</summary>
    public IReadOnlyList<RelayFault> Fired => [.. fired];

    internal TimeSpan Delay { get; }

    internal CancellationToken Stopping => stop.Token;

    /// <summary>Starts a relay that holds back each byte for the delay, in each direction.</summary>
    public static Relay Start(string host, int port, TimeSpan delay = default) =>
        new(new IPEndPoint(IPAddress.Parse(host), port), delay);

    public static Relay Start(RealServer server, TimeSpan delay = default) => Start(server.Host, server.Port, delay);

    public static Relay StartProxy(RealServer server) =>
        new(new IPEndPoint(IPAddress.Parse(server.Host), server.Port), default, isProxy: true);

    /// <summary>All of SSH counts as the control channel.</summary>
    public static Relay Start(SftpServer server, TimeSpan delay = default)
    {
        var relay = Start(server.Host, server.Port, delay);
        relay.isEncrypted = true;
        return relay;
    }

    public Relay Plan(params IEnumerable<RelayFault> faults)
    {
        lock (planned)
            planned.AddRange(faults);
        return this;
    }

    /// <summary>How many bytes have gone this way so far.</summary>
    public long Passed(RelayChannel channel, RelayDirection direction)
    {
        lock (planned)
            return passed.GetValueOrDefault((channel, direction));
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        listener.Dispose();
        while (work.TryDequeue(out var task))
            await task;
    }

    /// <summary>How many of these bytes may pass, and the fault that comes after them, if one does.</summary>
    internal (int Count, RelayFault? Fault) Admit(
        RelayChannel channel, RelayDirection direction, ReadOnlySpan<byte> bytes)
    {
        var count = bytes.Length;
        lock (planned)
        {
            var before = Passed(channel, direction);
            var fault = planned.Where(fault => (fault.Channel, fault.Direction) == (channel, direction))
                .Where(fault => fault.AtByte < before + count).MinBy(fault => fault.AtByte);
            if (fault is not null)
            {
                count = (int)Math.Max(0, fault.AtByte - before);
                while (fault.AvoidsLineEnds && count < bytes.Length && (count == 0 || bytes[count - 1] == '\n'))
                    count++;
                if (fault.KeepsLinesWhole)
                    count = bytes[..count].LastIndexOf((byte)'\n') + 1;
                planned.Remove(fault);
                fired.Enqueue(fault);
            }
            passed[(channel, direction)] = before + count;
            return (count, fault);
        }
    }

    private async Task ServeAsync(Func<Socket, Task> serve)
    {
        while (true)
        {
            var client = await listener.AcceptAsync(Stopping);
            Spawn(() => serve(client));
        }
    }

    private async Task RelayControlAsync(Socket client)
    {
        var clientLeft = new TaskCompletionSource();
        var replies = new PassiveReplies(port => OfferData(port, clientLeft.Task));
        using var near = client.AsStream();
        using var far = (await Connection.OpenAsync(server, Stopping)).AsStream();
        using var link = new RelayLink(this, RelayChannel.Control, near, far, clientLeft.Task);
        var commands = link.CarryAsync(RelayDirection.ToServer);
        var answers = link.CarryAsync(RelayDirection.ToClient, isEncrypted ? null : replies.Rewrite);
        await commands.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        clientLeft.SetResult();
        await Task.WhenAll(commands, answers);
    }

    private async Task ProxyAsync(Socket client)
    {
        using var near = client.AsStream();
        async Task<byte[]> ReadAsync(int count)
        {
            var bytes = new byte[count];
            await near.ReadExactlyAsync(bytes, Stopping);
            return bytes;
        }
        await ReadAsync((await ReadAsync(2))[1]);
        await near.WriteAsync(new byte[] { 5, 0 }, Stopping);
        var isName = (await ReadAsync(4))[3] == 3;
        await ReadAsync(isName ? (await ReadAsync(1))[0] : 4);
        var port = BinaryPrimitives.ReadUInt16BigEndian(await ReadAsync(2));
        using var far = (await Connection.OpenAsync(new(server.Address, port), Stopping)).AsStream();
        await near.WriteAsync(new byte[] { 5, 0, 0, 1, 0, 0, 0, 0, 0, 0 }, Stopping);
        var clientLeft = new TaskCompletionSource();
        var channel = port == server.Port ? RelayChannel.Control : RelayChannel.Data;
        using var link = new RelayLink(this, channel, near, far, clientLeft.Task);
        var (up, down) = (link.CarryAsync(RelayDirection.ToServer), link.CarryAsync(RelayDirection.ToClient));
        await up.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        clientLeft.SetResult();
        await Task.WhenAll(up, down);
    }

    // Returns the port that stands in for the server's.
    private int OfferData(int serverPort, Task clientLeft)
    {
        var door = Connection.Listen(server.Address);
        var port = door.Port();
        Spawn(async () =>
        {
            var accepting = door.AcceptAsync(Stopping).AsTask();
            await Task.WhenAny(accepting, clientLeft);
            door.Dispose();
            using var near = (await accepting).AsStream();
            using var far = (await Connection.OpenAsync(new(server.Address, serverPort), Stopping)).AsStream();
            using var link = new RelayLink(this, RelayChannel.Data, near, far, clientLeft);
            await Task.WhenAll(link.CarryAsync(RelayDirection.ToServer), link.CarryAsync(RelayDirection.ToClient));
        });
        return port;
    }

    private void Spawn(Func<Task> job) => work.Enqueue(Task.Run(async () =>
    {
        try
        {
            await job();
        }
        catch (Exception failure) when (Connection.IsOver(failure))
        {
            // Broken connections are what a relay is for.
        }
    }));
}
