namespace Ftp.Transfers.Tests.Support;

/// <summary>A store in memory with the habits of real servers.</summary>
internal sealed class OddStore(MemoryStore files) : IFileStore
{
    private TimeSpan? knownZone;

    public bool IgnoresCase { get; init; }

    /// <summary>A leading ~ is the root, as on vsftpd.</summary>
    public bool ExpandsTilde { get; init; }

    public string Home { get; init; } = "";

    /// <summary>Listings stop at so many entries, without a word.</summary>
    public int Cap { get; init; } = int.MaxValue;

    /// <summary>Every time is shown in this zone.</summary>
    public TimeSpan? Zone { get; init; }

    public bool TellsZone { get; init; } = true;

    public bool HasTimes { get; init; } = true;

    public bool RefusesRename { get; init; }

    public bool RefusesReading { get; init; }

    /// <summary>As when the connection is lost in the middle of the first block.</summary>
    public bool ReportsNoProgress { get; init; }

    /// <summary>As a server that sends no 150.</summary>
    public bool AcceptsSilently { get; init; }

    /// <summary>Where each write began.</summary>
    public List<long> WriteOffsets { get; } = [];

    /// <summary>What a name becomes when a file is stored under it.</summary>
    public Func<string, string> Rewrite { get; init; } = name => name;

    /// <summary>Is asked before and after each operation whether the connection drops there.</summary>
    public Func<string, bool> Drops { get; set; } = _ => false;

    /// <summary>Is asked at the start of each transfer after how many bytes it is cut.</summary>
    public Func<long> CutAfter { get; set; } = () => long.MaxValue;

    /// <summary>Runs when the bytes of a transfer have moved, and before it is confirmed.</summary>
    public Func<string, Task> AfterTransfer { get; set; } = _ => Task.CompletedTask;

    public List<string> Log { get; } = [];

    public StoreCapabilities Capabilities =>
        files.Capabilities with { UtcOffset = Zone is null ? TimeSpan.Zero : knownZone };

    public IFileStore Clone() => this;

    public Task MeasureClockAsync(string directory, CancellationToken cancel) =>
        Task.FromResult(knownZone = TellsZone ? Zone : null);

    public Task<FileEntry?> StatAsync(string path, CancellationToken cancel) =>
        RunAsync("stat", path, async real => await files.StatAsync(real, cancel) is { } entry ? Shown(entry) : null);

    public Task<DirectoryListing> ListAsync(string path, CancellationToken cancel) =>
        RunAsync("list", path, async real =>
    {
        var entries = (await files.ListAsync(real, cancel)).Entries;
        return new DirectoryListing([.. entries.Take(Cap).Select(Shown)]);
    });

    public Task<IFileReader> OpenReadAsync(string path, ReadOptions options, CancellationToken cancel) =>
        RunAsync<IFileReader>("read", path, async real => RefusesReading
            ? throw new StoreException(StoreError.Denied, "Permission denied")
            : new Reader(this, real, await files.OpenReadAsync(real, options, cancel)));

    public Task<WriteResult> WriteAsync(string path, Stream content, WriteOptions options, CancellationToken cancel) =>
        RunAsync("write", Rewrite(path), async real =>
        {
            lock (Log)
                WriteOffsets.Add(options.Offset);
            var result = await files.WriteAsync(real, new CutStream(content, CutAfter()), options with
            {
                // A time that is set before the zone is known is read in that zone.
                Modified = options.Modified - (knownZone is null ? Zone ?? default : default),
                Progress = ReportsNoProgress ? null : options.Progress,
                OnAccepted = AcceptsSilently ? null : options.OnAccepted,
                OnReplacing = old => options.OnReplacing?.Invoke(Shown(old)),
            }, cancel);
            await AfterTransfer(real);
            return result with { StoredSize = (await files.StatAsync(real, cancel))?.Size };
        });

    public Task<string?> CreateDirectoryAsync(string path, CancellationToken cancel) =>
        RunAsync("mkdir", path, real => files.CreateDirectoryAsync(real, cancel));

    public Task<string?> DeleteFileAsync(string path, CancellationToken cancel) =>
        RunAsync("delete", path, real => files.DeleteFileAsync(real, cancel));

    public Task<string?> DeleteDirectoryAsync(string path, CancellationToken cancel) =>
        RunAsync("rmdir", path, real => files.DeleteDirectoryAsync(real, cancel));

    public Task<string?> RenameAsync(string path, string newPath, CancellationToken cancel) =>
        RunAsync("rename", path, async real => RefusesRename
            ? throw new StoreException(StoreError.Denied, "Permission denied")
            : await files.RenameAsync(real, await RealAsync(newPath), cancel));

    public Task<bool> TrySetModifiedAsync(string path, DateTimeOffset time, CancellationToken cancel) =>
        RunAsync("touch", path, real =>
            files.TrySetModifiedAsync(real, time - (knownZone is null ? Zone ?? default : default), cancel));

    public Task<string?> SetModeAsync(string path, UnixFileMode mode, CancellationToken cancel) =>
        RunAsync("chmod", path, real => files.SetModeAsync(real, mode, cancel));

    public ValueTask DisposeAsync() => default;

    private static StoreException Lost(bool mayHaveHappened) =>
        new(StoreError.ConnectionLost, "the connection is lost") { MayHaveHappened = mayHaveHappened };

    private FileEntry Shown(FileEntry entry) => entry with
    {
        Modified = HasTimes ? entry.Modified + (Zone ?? default) : null,
        IsWallClock = HasTimes && Zone is not null,
    };

    private async Task<T> RunAsync<T>(string verb, string path, Func<string, Task<T>> operation)
    {
        lock (Log)
        {
            if (Drops($"before {verb}"))
                throw Lost(mayHaveHappened: false);
            Log.Add($"{verb} {path}");
        }
        var result = await operation(await RealAsync(path));
        lock (Log)
            return Drops($"after {verb}") ? throw Lost(mayHaveHappened: true) : result;
    }

    private async Task<string> RealAsync(string path)
    {
        path = ExpandsTilde && path is "~" or ['~', '/', ..] ? path[1..] : $"{Home}/{path}";
        var real = "";
        foreach (var step in path.Split('/').Where(step => step is not ("" or ".")))
        {
            var isListable = IgnoresCase && await files.StatAsync(real, default) is { Kind: EntryKind.Directory };
            var twin = !isListable ? null : (await files.ListAsync(real, default)).Entries
                .FirstOrDefault(entry => entry.Name.Equals(step, StringComparison.OrdinalIgnoreCase));
            real += $"/{twin?.Name ?? step}";
        }
        return real;
    }

    private sealed class Reader(OddStore store, string path, IFileReader inner) : IFileReader
    {
        public Stream Content { get; } = new CutStream(inner.Content, store.CutAfter());

        public FileEntry Entry => store.Shown(inner.Entry);

        public long Offset => inner.Offset;

        public async Task<ReadResult> CompleteAsync(CancellationToken cancel)
        {
            await store.AfterTransfer(path);
            var result = await inner.CompleteAsync(cancel);
            return result with { Entry = store.Shown(result.Entry!) };
        }

        public ValueTask DisposeAsync() => inner.DisposeAsync();
    }

    private sealed class CutStream(Stream source, long left) : Platform.SequentialStream
    {
        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
        {
            if (left == 0)
                throw new StoreException(StoreError.TransferFailed, "the transfer was cut");
            var count = await source.ReadAsync(buffer[..(int)Math.Min(buffer.Length, left)], cancel);
            left -= count;
            return count;
        }
    }
}
