using Ftp.Platform.Descriptors;
using Ftp.Platform.Files;
using Ftp.Server.Files;
using Ftp.Server.Native;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Server.Logging;

/// <summary>
/// A file that many sessions add to. It is opened while we are still root and outside any chroot, and each record is
/// one appending write, so that records never mix.
/// </summary>
internal sealed class LogFile(string path, SafeFileHandle file) : IDisposable
{
    /// <summary>Opens a log that the administrator has asked for by making the file; null if they have not.</summary>
    public static LogFile? OpenIfPresent(string path, EventLog log)
    {
        try
        {
            return File.Exists(path) ? Open(path, OpenFlags.Write) : null;
        }
        catch (SetupException failure)
        {
            log.Error(failure.Message);
            return null;
        }
    }

    public static LogFile Open(string path, OpenFlags flags) => SetupException.Attempt($"write to {path}", () =>
    {
        using var files = new UserFiles(new FileTree("/"));
        return new LogFile(path, files.OpenFile(Path.GetFullPath(path), flags | OpenFlags.Append, out _));
    });

    /// <summary>A full disk costs the record, not the session.</summary>
    public void Append(ReadOnlySpan<byte> record, EventLog? log)
    {
        try
        {
            Descriptor.Write((int)file.DangerousGetHandle(), record);
        }
        catch (IOException failure)
        {
            log?.Error($"cannot write to {path}: {failure.Message}");
        }
    }

    public void Dispose() => file.Dispose();
}
