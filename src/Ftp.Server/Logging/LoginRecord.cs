using System.Runtime.InteropServices;
using System.Text;

namespace Ftp.Server.Logging;

/// <summary>A session's two entries in wtmp, which last(1) reads. Disposing writes the logout.</summary>
internal sealed class LoginRecord(LogFile wtmp, EventLog log) : IDisposable
{
    private const short UserProcess = 7, DeadProcess = 8;

    public static LoginRecord? Begin(string logFolder, string user, string host, EventLog log)
    {
        if (LogFile.OpenIfPresent(Path.Join(logFolder, "wtmp"), log) is not { } wtmp)
            return null;
        wtmp.Append(Entry(UserProcess, user, host), log);
        return new(wtmp, log);
    }

    public void Dispose()
    {
        wtmp.Append(Entry(DeadProcess, "", ""), log);
        wtmp.Dispose();
    }

    // glibc's struct utmp. On x86-64 its time has 32 bits, so that 32-bit programs can share the file.
    private static byte[] Entry(short type, string user, string host)
    {
        var hasWideTime = RuntimeInformation.ProcessArchitecture == Architecture.Arm64;
        var entry = new byte[hasWideTime ? 400 : 384];
        BitConverter.TryWriteBytes(entry, type);
        BitConverter.TryWriteBytes(entry.AsSpan(4), Environment.ProcessId);
        Put($"ftp{Environment.ProcessId}", entry.AsSpan(8, 32));
        Put(user, entry.AsSpan(44, 32));
        Put(host, entry.AsSpan(76, 256));
        var seconds = (uint)DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        BitConverter.TryWriteBytes(entry.AsSpan(hasWideTime ? 344 : 340), seconds);
        return entry;
    }

    private static void Put(string text, Span<byte> field)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        bytes.AsSpan(0, Math.Min(bytes.Length, field.Length)).CopyTo(field);
    }
}
