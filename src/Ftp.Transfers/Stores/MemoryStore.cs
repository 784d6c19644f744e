using Ftp.Transfers.Copying;

namespace Ftp.Transfers;

/// <summary>Files in memory, for testing code that uses a store. It behaves like a Unix server without links.</summary>
/// <param name="clock">Dates the files that are written.</param>
public sealed class MemoryStore(TimeProvider? clock = null) : IFileStore
{
    private const UnixFileMode UsualMode = (UnixFileMode)0b110_100_100;

    private readonly Lock gate = new();
    private readonly SortedDictionary<string, Node> nodes = new(StringComparer.Ordinal) { [""] = new(null, default) };

    /// <inheritdoc/>
    public StoreCapabilities Capabilities { get; } = new()
    {
        MaxConnections = int.MaxValue,
        DefaultConnections = 4,
        SharesConnection = true,
        UtcOffset = TimeSpan.Zero,
    };

    private DateTimeOffset Now => (clock ?? TimeProvider.System).GetUtcNow();

    /// <summary>Every file as it is now, by its path from the root.</summary>
    public IReadOnlyDictionary<string, byte[]> GetFiles()
    {
        lock (gate)
        {
            return nodes.Where(pair => pair.Value.Content is not null)
                .ToDictionary(pair => pair.Key, pair => pair.Value.Content!);
        }
    }

    /// <summary>Creates or replaces a file, and the directories above it.</summary>
    public void SetFile(string path, byte[] content, DateTimeOffset? modified = null)
    {
        lock (gate)
        {
            nodes[KeyOf(path)] = new Node([.. content], modified ?? Now);
            for (var above = ParentOf(KeyOf(path)); above != ""; above = ParentOf(above))
                nodes.TryAdd(above, new Node(null, Now));
        }
    }

    /// <inheritdoc/>
    public IFileStore Clone() => this;

    /// <inheritdoc/>
    public Task<FileEntry?> StatAsync(string path, CancellationToken cancel) =>
        RunAsync(() => nodes.GetValueOrDefault(KeyOf(path))?.Describe(StorePath.Name(path)));

    /// <inheritdoc/>
    public Task<DirectoryListing> ListAsync(string path, CancellationToken cancel) =>
        RunAsync(() => new DirectoryListing(
        [.. ChildrenOf(Find(path, isDirectory: true)).Select(child => nodes[child].Describe(StorePath.Name(child)))]));

    /// <inheritdoc/>
    public Task<IFileReader> OpenReadAsync(string path, ReadOptions options, CancellationToken cancel) =>
        RunAsync<IFileReader>(() =>
        {
            var file = nodes[Find(path, isDirectory: false)];
            return new StreamFileReader(new MemoryStream(file.Content!, writable: false), options, () =>
            {
                lock (gate)
                    return nodes.GetValueOrDefault(KeyOf(path), file).Describe(StorePath.Name(path));
            });
        });

    /// <inheritdoc/>
    public async Task<WriteResult> WriteAsync(
        string path, Stream content, WriteOptions options, CancellationToken cancel)
    {
        var written = new MemoryStream();
        var key = await RunAsync(() =>
        {
            var name = options.Mode == WriteMode.Unique
                ? StorePath.Numbered(KeyOf(path), int.MaxValue - 1).First(variant => !nodes.ContainsKey(variant))
                : KeyOf(path);
            Find(ParentOf(name), isDirectory: true);
            var old = nodes.ContainsKey(name) ? nodes[Find(name, isDirectory: false)] : null;
            written.Write(old?.Content);
            written.SetLength(options.Mode == WriteMode.Append ? written.Length : options.Offset);
            written.Position = written.Length;
            if (old is not null)
                options.OnReplacing?.Invoke(old.Describe(StorePath.Name(name)));
            nodes[name] = new Node(written.ToArray(), Now) { Mode = old?.Mode ?? UsualMode };
            return name;
        });
        options.OnAccepted?.Invoke();
        var metered = new MeteredStream(content, progress: options.Progress);
        DateTimeOffset? modified = null;
        try
        {
            await metered.CopyToAsync(written, cancel);
            modified = options.Modified;
        }
        finally
        {
            // As on a server, what has arrived stays.
            lock (gate)
            {
                nodes[key] = new Node(written.ToArray(), modified ?? Now)
                {
                    Mode = nodes.GetValueOrDefault(key)?.Mode ?? UsualMode,
                };
            }
        }
        return new WriteResult(metered.Bytes)
        {
            StoredSize = written.Length,
            UniquePath = options.Mode == WriteMode.Unique ? key : null,
        };
    }

    /// <inheritdoc/>
    public Task<string?> CreateDirectoryAsync(string path, CancellationToken cancel) => ChangeAsync(() =>
    {
        Find(ParentOf(KeyOf(path)), isDirectory: true);
        if (!nodes.TryAdd(KeyOf(path), new Node(null, Now)))
            throw this.Failure(path, "File exists");
    });

    /// <inheritdoc/>
    public Task<string?> DeleteFileAsync(string path, CancellationToken cancel) =>
        ChangeAsync(() => nodes.Remove(Find(path, isDirectory: false)));

    /// <inheritdoc/>
    public Task<string?> DeleteDirectoryAsync(string path, CancellationToken cancel) => ChangeAsync(() =>
    {
        var key = Find(path, isDirectory: true);
        if (key == "" || ChildrenOf(key).Any())
            throw this.Failure(path, "Directory not empty");
        nodes.Remove(key);
    });

    /// <inheritdoc/>
    public Task<string?> RenameAsync(string path, string newPath, CancellationToken cancel) => ChangeAsync(() =>
    {
        var (from, to) = (Find(path, isDirectory: null), KeyOf(newPath));
        Find(ParentOf(to), isDirectory: true);
        if ((nodes.TryGetValue(to, out var old) && (old.Content is null || nodes[from].Content is null))
            || $"{to}/".StartsWith($"{from}/", StringComparison.Ordinal) && from != to)
        {
            throw this.Failure(newPath, "it cannot be replaced by that");
        }
        foreach (var key in nodes.Keys.Where(key => $"{key}/".StartsWith($"{from}/", StringComparison.Ordinal))
            .ToList())
        {
            nodes.Remove(key, out var node);
            nodes[to + key[from.Length..]] = node!;
        }
    });

    /// <inheritdoc/>
    public Task<bool> TrySetModifiedAsync(string path, DateTimeOffset time, CancellationToken cancel) =>
        ChangeAsync(() => nodes[KeyOf(path)] = nodes[Find(path, isDirectory: null)] with { Modified = time })
            .SucceedsAsync();

    /// <inheritdoc/>
    public Task<string?> SetModeAsync(string path, UnixFileMode mode, CancellationToken cancel) =>
        ChangeAsync(() => nodes[KeyOf(path)] = nodes[Find(path, isDirectory: null)] with { Mode = mode });

    /// <inheritdoc/>
    public ValueTask DisposeAsync() => default;

    private static string KeyOf(string path) => path.Split('/').Aggregate("", (key, step) => step switch
    {
        "" or "." => key,
        ".." => ParentOf(key),
        _ => key == "" ? step : $"{key}/{step}",
    });

    private static string ParentOf(string key) => key[..Math.Max(0, key.LastIndexOf('/'))];

    private IEnumerable<string> ChildrenOf(string key) =>
        nodes.Keys.Where(other => other != "" && ParentOf(other) == key);

    private string Find(string path, bool? isDirectory)
    {
        if (!nodes.TryGetValue(KeyOf(path), out var node))
            throw this.Failure(path, "No such file or directory", StoreError.NotFound);
        return isDirectory is null || isDirectory == node.Content is null
            ? KeyOf(path)
            : throw this.Failure(path, isDirectory.Value ? "Not a directory" : "Is a directory");
    }

    private async Task<T> RunAsync<T>(Func<T> operation)
    {
        // Real stores keep their callers waiting, and so let jobs overlap.
        await Task.Yield();
        lock (gate)
            return operation();
    }

    private Task<string?> ChangeAsync(Action change) => RunAsync<string?>(() =>
    {
        change();
        return null;
    });

    // A directory has no content.
    private sealed record Node(byte[]? Content, DateTimeOffset Modified)
    {
        public UnixFileMode Mode { get; init; } = UsualMode;

        public FileEntry Describe(string name) => new(name, Content is null ? EntryKind.Directory : EntryKind.File)
        {
            Size = Content?.Length,
            Modified = Modified,
            Mode = Mode,
        };
    }
}
