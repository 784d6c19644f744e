using System.Text;

namespace Ftp.Testing;

/// <summary>A temporary folder that any user may enter. Names are relative to it.</summary>
public sealed class Scratch : IDisposable
{
    private const UnixFileMode FolderMode = (UnixFileMode)0b111_101_101, PlainMode = (UnixFileMode)0b110_100_100;

    private bool belongsToNobody;

    // Not under TMPDIR, which servers that run as nobody may be unable to enter.
    public Scratch() => MakeFolder("");

    public string Path { get; } =
        $"{Environment.GetEnvironmentVariable("FTP_SCRATCH") ?? "/tmp"}/ftp-test-{Guid.NewGuid().ToString("N")[..12]}";

    public string PathOf(string name) => System.IO.Path.Join(Path, name);

    /// <summary>Writes a file, and the folders above it. Returns its full path.</summary>
    public string Write(string name, byte[] content, DateTimeOffset? modified = null)
    {
        var path = PathOf(name);
        MakeFolderAbove(name);
        File.WriteAllBytes(path, content);
        File.SetUnixFileMode(path, PlainMode);
        if (modified is { } time)
            File.SetLastWriteTimeUtc(path, time.UtcDateTime);
        return Owned(path);
    }

    public string Write(string name, string text, DateTimeOffset? modified = null) =>
        Write(name, Encoding.UTF8.GetBytes(text), modified);

    public void Write(IReadOnlyDictionary<string, byte[]> files, DateTimeOffset? modified = null)
    {
        foreach (var (name, content) in files)
            Write(name, content, modified);
    }

    public string MakeFolder(string name)
    {
        var path = PathOf(name);
        if (Directory.Exists(path))
            return path;
        if (name != "")
            MakeFolderAbove(name);
        Directory.CreateDirectory(path).UnixFileMode = FolderMode;
        return Owned(path);
    }

    public string MakeLink(string name, string target)
    {
        MakeFolderAbove(name);
        return Owned(File.CreateSymbolicLink(PathOf(name), target).FullName);
    }

    public byte[] Read(string name) => File.ReadAllBytes(PathOf(name));

    public string ReadText(string name) => Encoding.UTF8.GetString(Read(name));

    public bool Exists(string name) => System.IO.Path.Exists(PathOf(name));

    public DateTimeOffset Modified(string name) => File.GetLastWriteTimeUtc(PathOf(name));

    /// <summary>Every file at or below a folder, hidden ones too, by its name from there. Links are left out.</summary>
    public SortedDictionary<string, byte[]> Snapshot(string folder = "")
    {
        var all = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.ReparsePoint,
        };
        var files = Directory.EnumerateFiles(PathOf(folder), "*", all)
            .ToDictionary(path => System.IO.Path.GetRelativePath(PathOf(folder), path), File.ReadAllBytes);
        return new(files, StringComparer.Ordinal);
    }

    /// <summary>Under root, gives the user nobody all that is here and all that this object writes later.</summary>
    public Scratch GiveToNobody()
    {
        belongsToNobody = Environment.IsPrivilegedProcess;
        if (belongsToNobody)
            Run.Program("chown", "-hR", $"{Posix.Nobody}:{Posix.Nobody}", Path).Wait().Check();
        return this;
    }

    public void Dispose()
    {
        try
        {
            Directory.Delete(Path, recursive: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Tests leave folders without permissions, and names that System.IO cannot spell.
            Run.Bash("""chmod -R u+rwx "$1"; rm -rf "$1" """, Path).Wait();
        }
    }

    private void MakeFolderAbove(string name) => MakeFolder(System.IO.Path.GetDirectoryName(name) ?? "");

    private string Owned(string path) => !belongsToNobody || Posix.ChangeOwner(path, Posix.Nobody, Posix.Nobody) == 0
        ? path
        : throw new IOException($"{path} cannot be given to nobody");
}
