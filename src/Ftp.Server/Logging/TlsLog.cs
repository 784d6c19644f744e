using System.Text;
using Ftp.Platform.Files;
using Ftp.Platform.Tls;
using Ftp.Server.Native;
using Ftp.Server.Options;

namespace Ftp.Server.Logging;

/// <summary>The file of -z debug: a line for each handshake. It holds no keys.</summary>
internal sealed class TlsLog(LogFile file) : IDisposable
{
    public static TlsLog? Open(TlsOptions options) => options is { Debugs: true, LogFile: { } path }
        ? new(LogFile.Open(path, OpenFlags.Write | OpenFlags.Create))
        : null;

    public void Agreed(string connection, OpenSslEngine engine)
    {
        var facts = engine.Facts();
        Write($"{connection}: {facts.Protocol}, {facts.Cipher}, {(facts.Resumed ? "resumed" : "new")} session, "
            + $"client certificate {ClientCertificate.Of(engine)?.Subject ?? "none"}");
    }

    public void Failed(string connection, string reason) => Write($"{connection}: handshake failed: {reason}");

    public void Dispose() => file.Dispose();

    private void Write(string message) => file.Append(Encoding.UTF8.GetBytes(
        $"{LogText.Time(DateTimeOffset.Now)} ftpd[{Environment.ProcessId}]: {LogText.Escape(message)}\n"), null);
}
