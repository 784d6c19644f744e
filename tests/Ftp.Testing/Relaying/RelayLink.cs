using System.Diagnostics;
using System.Net.Sockets;
using System.Threading.Channels;

namespace Ftp.Testing;

/// <summary>One connection through a relay, as the sockets to the client and to the server.</summary>
internal sealed class RelayLink(
    Relay relay, RelayChannel channel, NetworkStream client, NetworkStream server, Task clientLeft) : IDisposable
{
    private readonly CancellationTokenSource broken = CancellationTokenSource.CreateLinkedTokenSource(relay.Stopping);

    /// <summary>Passes on the bytes of one direction, and then their end.</summary>
    public async Task CarryAsync(RelayDirection direction, Func<byte[], byte[]>? rewrite = null)
    {
        var (from, to) = direction == RelayDirection.ToServer ? (client, server) : (server, client);
        // Reading goes on while earlier bytes wait, so that the delay is paid once and not per packet.
        var underWay = Channel.CreateBounded<(byte[], long)>(relay.Delay > TimeSpan.Zero ? 256 : 1);
        _ = ReadAsync(from, underWay.Writer);
        try
        {
            var stalled = false;
            await foreach (var (bytes, readAt) in underWay.Reader.ReadAllAsync(broken.Token))
            {
                if (relay.Delay - Stopwatch.GetElapsedTime(readAt) is { Ticks: > 0 } rest)
                    await Task.Delay(rest, broken.Token);
                stalled = stalled || !await PassAsync(direction, rewrite?.Invoke(bytes) ?? bytes, to);
                // A stalled control connection is still read, to see the client leave.
                if (stalled && channel == RelayChannel.Data)
                    break;
            }
            if (stalled && (channel, direction) != (RelayChannel.Control, RelayDirection.ToServer))
            {
                await clientLeft.WaitAsync(broken.Token);
                throw new EndOfStreamException();
            }
            to.Socket.Shutdown(SocketShutdown.Send);
        }
        catch (Exception failure) when (Connection.IsOver(failure))
        {
            // A failure on one side must not look like a clean end on the other.
            Break(reset: true);
        }
    }

    public void Dispose()
    {
        broken.Cancel();
        broken.Dispose();
    }

    private async Task ReadAsync(NetworkStream from, ChannelWriter<(byte[], long)> underWay)
    {
        var buffer = new byte[64 << 10];
        try
        {
            while (await from.ReadAsync(buffer, broken.Token) is > 0 and var count)
                await underWay.WriteAsync((buffer[..count], Stopwatch.GetTimestamp()), broken.Token);
            underWay.Complete();
        }
        catch (Exception failure) when (Connection.IsOver(failure))
        {
            underWay.Complete(failure);
        }
    }

    // False once the direction has stalled.
    private async Task<bool> PassAsync(RelayDirection direction, ReadOnlyMemory<byte> bytes, NetworkStream to)
    {
        while (!bytes.IsEmpty)
        {
            var (count, fault) = relay.Admit(channel, direction, bytes.Span);
            await to.WriteAsync(bytes[..count], broken.Token);
            bytes = bytes[count..];
            fault?.Callback?.Invoke();
            if (fault?.Harm == RelayHarm.Stall)
                return false;
            if (fault?.Harm is RelayHarm.Cut or RelayHarm.Reset)
                Break(reset: fault.Harm == RelayHarm.Reset);
        }
        return true;
    }

    private void Break(bool reset)
    {
        lock (broken)
        {
            foreach (var side in new[] { client, server })
            {
                if (reset)
                    side.Reset();
                side.Dispose();
            }
        }
        broken.Cancel();
    }
}
