using System.IO.Compression;
using System.Net.Sockets;
using Ftp.Connecting;
using Ftp.Platform.Tls;

namespace Ftp.Data;

/// <summary>A data socket with its layers of TLS and compression, and the right way to end each.</summary>
internal sealed class DataConnection : IDisposable
{
    private readonly Stream transport;

    private DataConnection(Stream network, Stream transport, CompressionMode? compression)
    {
        Socket = (network as NetworkStream)?.Socket;
        this.transport = transport;
        Stream = compression is { } mode ? new ZLibStream(transport, mode, leaveOpen: true) : transport;
    }

    public Socket? Socket { get; }

    public Stream Stream { get; }

    /// <summary>Whether the file's bytes are the socket's bytes.</summary>
    public bool IsBare => Stream is NetworkStream;

    public bool IsEncrypted => transport is TlsStream;

    /// <summary>False if TLS ended without its closing alert, which is what a cut looks like.</summary>
    public bool EndedCleanly => transport is not TlsStream { EndedCleanly: false };

    /// <summary>Waits for the socket and, if the data is to be encrypted, for the turn to shake hands.</summary>
    public static async Task<DataConnection> OpenAsync(
        Task<Stream> connecting, Task turn, Security security, CompressionMode? compression, CancellationToken cancel)
    {
        var network = await connecting;
        if (!security.ProtectsData)
            return new DataConnection(network, network, compression);
        try
        {
            await turn.WaitAsync(cancel);
            return new DataConnection(network, await security.SecureDataAsync(network, cancel), compression);
        }
        catch
        {
            await network.DisposeAsync();
            throw;
        }
    }

    /// <summary>Ends a download. Some servers want TLS's closing alert answered before they reply.</summary>
    public async Task EndReadingAsync(CancellationToken cancel)
    {
        if (Stream is ZLibStream)
            await DrainAsync(cancel);
        try
        {
            if (transport is TlsStream { EndedCleanly: true } tls)
                await tls.ShutdownAsync(cancel);
        }
        catch (IOException)
        {
            // Others have closed the socket already.
        }
    }

    /// <summary>Marks the end of an upload.</summary>
    public async Task EndWritingAsync(CancellationToken cancel)
    {
        if (Stream is ZLibStream compressor)
        {
            // Without a write it would not even make an empty stream.
            await compressor.WriteAsync(ReadOnlyMemory<byte>.Empty, cancel);
            await compressor.DisposeAsync().AsTask().WaitAsync(cancel);
        }
        if (transport is TlsStream tls)
            await tls.ShutdownAsync(cancel);
        Socket?.Shutdown(SocketShutdown.Send);
    }

    /// <summary>
    /// Reads until the server closes. Closing with TLS tickets unread would reset the connection, which cuts an upload
    /// short while the server may still reply 226.
    /// </summary>
    public async Task DrainAsync(CancellationToken cancel)
    {
        var scrap = new byte[512];
        try
        {
            while (await transport.ReadAsync(scrap, cancel) > 0)
                continue;
        }
        catch (IOException)
        {
            // Closed, if not politely; the reply and the size decide.
        }
    }

    /// <summary>Closes with a reset, so that the server cannot take a cut upload for a whole one.</summary>
    public void Reset()
    {
        Socket?.Close(0);
        Dispose();
    }

    public void Dispose() => transport.Dispose();
}
