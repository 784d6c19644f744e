using System.IO.Abstractions;
using System.Text;
using Ftp.Platform;
using Ftp.Platform.Files;

namespace Ftp.Terminal.Histories;

/// <summary>
/// A history on disk, which several programs may share: each change reads and writes it under a lock. A history is
/// only a convenience, so a file that cannot be used, or that is in a format we do not know, is quietly left alone.
/// </summary>
internal sealed class HistoryFile(string path, int limit)
{
    private const int LockAttempts = 400, LockPauseMilliseconds = 5;
    private const long LargestFile = 64 << 20;

    private readonly Disk disk = new(new FileSystem());

    public IReadOnlyList<string> Read()
    {
        try
        {
            using var file = OpenLocked(FileMode.Open, FileAccess.Read);
            return [.. Entries(ReadText(file))?.TakeLast(limit).Select(HistoryFormat.Decode) ?? []];
        }
        catch (Exception failure) when (IsFileTrouble(failure))
        {
            return [];
        }
    }

    public void Append(string entry)
    {
        try
        {
            disk.CreatePrivateFolder(disk.FolderOf(path));
            using var file = OpenLocked(FileMode.OpenOrCreate, FileAccess.ReadWrite);
            Append(file, HistoryFormat.Encode(entry));
        }
        catch (Exception failure) when (IsFileTrouble(failure))
        {
            // The line is still in memory.
        }
    }

    private void Append(FileStream file, string line)
    {
        var text = ReadText(file);
        if (Entries(text) is not { } entries || line == entries.LastOrDefault())
            return;
        // A tenth over the limit is allowed, so that the file is seldom rewritten.
        if (text.EndsWith('\n') && entries.Length < limit + limit / 10)
        {
            file.Write(Encoding.UTF8.GetBytes(line + "\n"));
            return;
        }
        // In place, because the lock belongs to this file and not to its name.
        string[] kept = [HistoryFormat.Header, .. entries.TakeLast(limit - 1), line];
        file.Position = 0;
        file.Write(Encoding.UTF8.GetBytes(string.Join('\n', kept) + "\n"));
        file.SetLength(file.Position);
    }

    // Null if the file is not in our format.
    private static string[]? Entries(string text) =>
        text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries) switch
        {
            [] => [],
            [HistoryFormat.Header, .. var entries] => entries,
            _ => null,
        };

    private static string ReadText(FileStream file)
    {
        if (file.Length > LargestFile)
            throw new IOException("Too large to be a history.");
        using var reader = new StreamReader(file, leaveOpen: true);
        return reader.ReadToEnd();
    }

    private FileStream OpenLocked(FileMode mode, FileAccess access)
    {
        // Opening a FIFO would block.
        if (disk.IsSpecial(path))
            throw new IOException("Not a regular file.");
        var options = new FileStreamOptions { Mode = mode, Access = access, Share = FileShare.None, BufferSize = 0 };
        if (mode != FileMode.Open && LocalSystem.HasFileModes)
            options.UnixCreateMode = Disk.OwnerOnly;
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return new FileStream(path, options);
            }
            catch (IOException failure) when (Errno.IsLocked(failure) && attempt < LockAttempts)
            {
                Thread.Sleep(LockPauseMilliseconds);
            }
        }
    }

    private static bool IsFileTrouble(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or NotSupportedException or ArgumentException;
}
