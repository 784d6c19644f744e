using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Ftp.Server.Tests.Support;

/// <summary>
/// A client that says exactly what it is told to, and shares no code with the server. Each character is one byte.
/// </summary>
internal sealed class Caller : IDisposable
{
    private const int PatienceMilliseconds = 30_000;

    private readonly string host;
    private Stream stream;

    public Caller(string host, int port, string? from = null) : this(Dial(host, port, from))
    {
    }

    public Caller(Socket socket)
    {
        (Socket, stream) = (socket, new NetworkStream(socket, ownsSocket: true));
        host = ((IPEndPoint)socket.RemoteEndPoint!).Address.ToString();
        Greeting = Hear();
    }

    public Socket Socket { get; }

    public string Greeting { get; }

    public bool WasHungUpOn => stream.ReadByte() < 0;

    public static Socket Dial(string host, int port, string? from = null)
    {
        var address = IPAddress.Parse(host);
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp)
        {
            NoDelay = true,
            ReceiveTimeout = PatienceMilliseconds,
            SendTimeout = PatienceMilliseconds,
        };
        if (from is not null)
            socket.Bind(new IPEndPoint(IPAddress.Parse(from), 0));
        socket.Connect(address, port);
        return socket;
    }

    /// <summary>Shakes hands as a newcomer, who has no session to resume.</summary>
    public static SslStream ShakeHands(Stream plain, TestCertificate? identity = null)
    {
        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        trust.CustomTrustStore.ImportFromPemFile(Certificates.AuthorityFile);
        var secured = new SslStream(plain);
        secured.AuthenticateAsClient(new SslClientAuthenticationOptions
        {
            TargetHost = "localhost",
            AllowTlsResume = false,
            CertificateChainPolicy = trust,
            ClientCertificateContext = identity is null
                ? null
                : SslStreamCertificateContext.Create(identity.Load(), null, offline: true),
        });
        return secured;
    }

    public static string ReadAll(Stream data)
    {
        using var reader = new StreamReader(data, Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
        return reader.ReadToEnd();
    }

    public void Write(string bytes) => stream.Write(Encoding.Latin1.GetBytes(bytes));

    /// <summary>The next whole reply, with a line feed between its lines.</summary>
    public string Hear()
    {
        List<string> lines = [ReadLine()];
        while (!lines[^1].StartsWith($"{lines[0][..3]} ", StringComparison.Ordinal))
            lines.Add(ReadLine());
        return string.Join('\n', lines);
    }

    public string Say(string line)
    {
        Write($"{line}\r\n");
        return Hear();
    }

    /// <summary>Fails the test unless the reply starts so.</summary>
    public Caller Expect(string line, string start)
    {
        Assert.That(Say(line), Does.StartWith(start), line);
        return this;
    }

    public Caller ExpectNext(string start)
    {
        Assert.That(Hear(), Does.StartWith(start));
        return this;
    }

    public Caller LogIn(string user, string password) =>
        Expect($"USER {user}", "331").Expect($"PASS {password}", "230").Expect("TYPE I", "200");

    public Caller Secure(TestCertificate? identity = null, string command = "AUTH TLS", string reply = "234")
    {
        Expect(command, reply);
        return Encrypt(identity);
    }

    public Caller Encrypt(TestCertificate? identity = null)
    {
        stream = ShakeHands(stream, identity);
        return this;
    }

    public int PassivePort() => int.Parse(Say("EPSV").Split('|')[3]);

    /// <summary>Starts a transfer, and returns its data connection.</summary>
    public NetworkStream Begin(string command)
    {
        var data = new NetworkStream(Dial(host, PassivePort()), ownsSocket: true);
        Expect(command, "150");
        return data;
    }

    public string Fetch(string command)
    {
        var text = ReadAll(Begin(command));
        ExpectNext("226");
        return text;
    }

    public string[] FetchLines(string command) => Fetch(command).Split("\r\n")[..^1];

    /// <summary>Uploads, and returns the closing reply.</summary>
    public string Put(string command, string bytes)
    {
        using (var data = Begin(command))
            data.Write(Encoding.Latin1.GetBytes(bytes));
        return Hear();
    }

    /// <summary>Fails the test unless a transfer is refused so, though it has a port.</summary>
    public Caller ExpectRefusal(string command, string start) => Expect("EPSV", "229").Expect(command, start);

    /// <summary>Stops sending, and returns all that the server still says.</summary>
    public string HangUp()
    {
        Socket.Shutdown(SocketShutdown.Send);
        return ReadAll(stream);
    }

    public void Dispose() => stream.Dispose();

    private string ReadLine()
    {
        var line = new StringBuilder();
        while (line is not [.., '\r', '\n'])
        {
            var next = stream.ReadByte();
            line.Append(next >= 0 ? (char)next : throw new EndOfStreamException($"The server hung up after '{line}'"));
        }
        return line.ToString(0, line.Length - 2);
    }
}
