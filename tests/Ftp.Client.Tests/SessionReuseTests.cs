using System.Net.Sockets;
using System.Text;
using Ftp.Platform.Tls;
using Ftp.Quirks;

namespace Ftp.Client.Tests;

public class SessionReuseTests
{
    [TestCase(522, "SSL connection failed: session reuse required", true)]
    [TestCase(425, "Unable to build data connection: Operation not permitted", true)]
    [TestCase(425, "Unable to build data connection: TLS session of data connection not resumed.", true)]
    [TestCase(450, "TLS session of data connection has not resumed", true)]
    [TestCase(425, "Failed to establish connection.", false)]
    [TestCase(550, "session resume.doc: No such file", false)]
    public void The_demand_is_told_from_other_refusals(int code, string text, bool isDemand) =>
        Assert.That(Refusals.DemandsSessionReuse(new FtpReply(code, [$"{code} {text}"])), Is.EqualTo(isDemand));

    [Test, Category("Servers")]
    public async Task SslStream_resumes_the_session_where_the_system_can()
    {
        using var server = RealServer.Start(ServerKind.Vsftpd, ServerTls.Implicit);
        server.Root.Write("a", "alpha");
        using var tls = new PortableTlsClient(new TlsClientSettings(), "localhost");
        using var controlSocket = new TcpClient(server.Host, server.Port);
        await using var control = await tls.HandshakeAsync(controlSocket.GetStream(), CancellationToken.None);
        using var replies = new StreamReader(control);
        await replies.ReadLineAsync();

        foreach (var command in new[] { "USER ftp", "PASS x", "PBSZ 0", "PROT P" })
            await SendAsync(command);
        using var dataSocket = new TcpClient(server.Host, int.Parse((await SendAsync("EPSV")).Split('|')[3]));
        await SendAsync("RETR a");
        await using var data = await tls.HandshakeAsync(dataSocket.GetStream(), CancellationToken.None);

        using var text = new StreamReader(data);
        Assert.That(await text.ReadToEndAsync(), Is.EqualTo("alpha"));

        async Task<string> SendAsync(string command)
        {
            await control.WriteAsync(Encoding.ASCII.GetBytes($"{command}\r\n"));
            return (await replies.ReadLineAsync())!;
        }
    }
}
