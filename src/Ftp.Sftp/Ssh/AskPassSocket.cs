using System.Net.Sockets;
using System.Text;
using Ftp.Control;
using Ftp.Platform.Descriptors;

namespace Ftp.Sftp.Ssh;

/// <summary>
/// Both ends of the way from ssh's askpass program to us: a socket in a folder that only this user can enter, which
/// exists only during the login. The question goes one way, and the answer with a line end, or nothing, comes back.
/// </summary>
internal sealed class AskPassSocket : IDisposable
{
    public const string Variable = "FTP_ASKPASS_SOCKET";

    private const int LongestText = 16 * 1024;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("ftp-");
    private readonly Socket listener = NewSocket();

    public AskPassSocket()
    {
        try
        {
            listener.Bind(new UnixDomainSocketEndPoint(Path));
            listener.Listen();
        }
        catch (Exception failure) when (failure is SocketException or ArgumentException)
        {
            Dispose();
            throw new IOException($"no socket can be made in {folder.FullName}", failure);
        }
    }

    /// <summary>Windows has had such sockets only since 2018.</summary>
    public static bool IsSupported => Socket.OSSupportsUnixDomainSockets;

    public string Path => System.IO.Path.Join(folder.FullName, "ask");

    /// <summary>The askpass program's part. Returns its exit status.</summary>
    public static int Relay(string path, string question)
    {
        // A mere notice, such as to touch a security key, has no answer.
        var purpose = Environment.GetEnvironmentVariable("SSH_ASKPASS_PROMPT");
        if (purpose == "none")
            return 0;
        try
        {
            using var socket = NewSocket();
            socket.Connect(new UnixDomainSocketEndPoint(path));
            using var stream = new NetworkStream(socket);
            stream.Write(Encoding.UTF8.GetBytes(purpose == "confirm" ? $"{question} (yes/no)? " : question));
            socket.Shutdown(SocketShutdown.Send);
            var answer = new byte[LongestText];
            var length = stream.ReadAtLeast(answer, answer.Length, throwOnEndOfStream: false);
            StandardStreams.OpenOutput().Write(answer, 0, length);
            return length > 0 ? 0 : 1;
        }
        catch (Exception failure) when (failure is SocketException or IOException)
        {
            return 1;
        }
    }

    /// <summary>Answers questions until it is cancelled, or answering throws.</summary>
    public async Task ServeAsync(Func<string, string?> answer, CancellationToken cancel)
    {
        var question = new byte[LongestText];
        while (true)
        {
            await using var caller = new NetworkStream(await listener.AcceptAsync(cancel), ownsSocket: true);
            var length = await caller.ReadAtLeastAsync(question, question.Length, throwOnEndOfStream: false, cancel);
            if (answer(Encoding.UTF8.GetString(question, 0, length)) is { } text)
                await caller.WriteAsync(WireEncoding.Default.Encode(text + "\n"), cancel);
        }
    }

    public void Dispose()
    {
        listener.Dispose();
        folder.Delete(recursive: true);
    }

    private static Socket NewSocket() => new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
}
