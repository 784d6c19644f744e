using System.Net;
using System.Net.Sockets;
using Ftp.Platform.Sockets;

namespace Ftp.Platform.Tests;

public class LoopbackConnectTests
{
    [Test]
    public async Task The_connection_is_made_once()
    {
        using var listener = Listen();
        using var socket = NewSocket();

        await ConnectAsync(socket, listener.LocalEndPoint!, CancellationToken.None);

        using var peer = listener.Accept();
        Assert.That(peer.RemoteEndPoint, Is.EqualTo(socket.LocalEndPoint));
        Assert.That(listener.Poll(0, SelectMode.SelectRead), Is.False);
    }

    [Test]
    public async Task A_refusal_keeps_its_cause()
    {
        using var deaf = new ReservedPort();
        using var socket = NewSocket();

        var failure = await Assert.ThrowsAsync<SocketException>(
            () => ConnectAsync(socket, new IPEndPoint(IPAddress.Loopback, deaf.Port), CancellationToken.None));

        Assert.That(failure.SocketErrorCode, Is.EqualTo(SocketError.ConnectionRefused));
    }

    [Test]
    public async Task The_wait_behind_a_full_queue_can_be_cancelled()
    {
        using var listener = Listen();
        using Socket first = NewSocket(), second = NewSocket();
        await first.ConnectAsync(listener.LocalEndPoint!);
        using var stop = new CancellationTokenSource();

        var waiting = ConnectAsync(second, listener.LocalEndPoint!, stop.Token);
        Assert.That(waiting.IsCompleted, Is.False);
        await stop.CancelAsync();

        await Assert.CatchAsync<OperationCanceledException>(() => waiting);
    }

    private static Socket NewSocket() => new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);

    private static Socket Listen()
    {
        var listener = NewSocket();
        listener.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        listener.Listen(0);
        return listener;
    }

    private static async Task ConnectAsync(Socket socket, EndPoint end, CancellationToken cancel)
    {
        await LoopbackConnect.BeginAsync(socket, (IPEndPoint)end, cancel);
        await socket.ConnectAsync(end, cancel);
    }
}
