using Ftp.Cli;
using Ftp.Platform;
using Ftp.Transfers;

namespace Ftp.Shell.Fetching;

/// <summary>
/// One URL as a store that can only be read. Each path stands for that URL, and names it in messages.
/// </summary>
/// <param name="send">Sends a request, and follows its redirects.</param>
/// <param name="clients">Know how each connection ended.</param>
/// <param name="timeout">The longest silence in a body.</param>
internal sealed class HttpStore(
    Func<ReadOptions, CancellationToken, Task<(Uri Address, HttpResponseMessage Response)>> send, WebClients clients,
    TimeSpan timeout) : IFileStore
{
    private bool hasAnswered;

    /// <summary>A server that has never answered is most likely not there.</summary>
    public bool RetriesFirstRequest { get; init; }

    public StoreCapabilities Capabilities { get; } = new() { UtcOffset = TimeSpan.Zero };

    public IFileStore Clone() => this;

    // Not every server has HEAD.
    public async Task<FileEntry?> StatAsync(string path, CancellationToken cancel)
    {
        await using var reader = await OpenReadAsync(path, new ReadOptions(), cancel);
        return reader.Entry;
    }

    public async Task<IFileReader> OpenReadAsync(string path, ReadOptions options, CancellationToken cancel)
    {
        var (address, response) = await SendAsync(options, cancel);
        var (status, facts) = ((int)response.StatusCode, response.Content.Headers);
        var isWhole = status is 200 or 203 or 204;
        var entry = new FileEntry(StorePath.Name(path))
        {
            Size = isWhole ? facts.ContentLength : facts.ContentRange?.Length,
            Modified = facts.LastModified,
            Tag = response.Headers.ETag is { IsWeak: false } tag ? tag.Tag : null,
        };
        if (isWhole || (status == 206 && facts.ContentRange?.From == options.Offset))
        {
            var endsByClosing = facts.ContentLength is null && response.Headers.TransferEncodingChunked != true
                && status != 204;
            return new Body(path, await response.Content.ReadAsStreamAsync(cancel), entry, timeout, options.Progress)
            {
                Offset = isWhole ? 0 : options.Offset,
                CanResume = !isWhole || (options.Offset == 0 && response.Headers.AcceptRanges.Contains("bytes")),
                MayBeCut = () => endsByClosing && clients.MayBeCut(address),
            };
        }
        response.Dispose();
        if (status == 416 && options.Offset > 0 && entry.Size is { } size)
            return new Body(path, Stream.Null, entry, timeout, null) { Offset = size, CanResume = true };
        var message = $"{path}: {status} {response.ReasonPhrase}";
        throw status switch
        {
            206 => new StoreException(StoreError.RestartRequired, $"{message}, but not the part asked for"),
            401 when response.Headers.WwwAuthenticate.Select(challenge => challenge.Scheme).ToList() is [_, ..] schemes
                && !schemes.Contains("Basic", StringComparer.OrdinalIgnoreCase) =>
                new Failure(ExitCode.Login,
                    $"{message}; it asks for {string.Join(" or ", schemes)}, and only Basic is supported"),
            401 => new Failure(ExitCode.Login, message),
            407 => new Failure(ExitCode.Login, $"{message}; write the proxy as http://USER:PASSWORD@HOST:PORT"),
            _ => Failure.Remote(message),
        };
    }

    public Task<DirectoryListing> ListAsync(string path, CancellationToken cancel) => throw ReadOnly(path);

    public Task<WriteResult> WriteAsync(string path, Stream content, WriteOptions options, CancellationToken cancel) =>
        throw ReadOnly(path);

    public Task<string?> CreateDirectoryAsync(string path, CancellationToken cancel) => throw ReadOnly(path);

    public Task<string?> DeleteFileAsync(string path, CancellationToken cancel) => throw ReadOnly(path);

    public Task<string?> DeleteDirectoryAsync(string path, CancellationToken cancel) => throw ReadOnly(path);

    public Task<string?> RenameAsync(string path, string newPath, CancellationToken cancel) => throw ReadOnly(path);

    public ValueTask DisposeAsync() => default;

    private static StoreException ReadOnly(string path) =>
        new(StoreError.NotSupported, $"{path}: a URL can only be fetched");

    private async Task<(Uri, HttpResponseMessage)> SendAsync(ReadOptions options, CancellationToken cancel)
    {
        try
        {
            var answer = await send(options, cancel);
            hasAnswered = true;
            return answer;
        }
        catch (StoreException failure) when (failure.IsTransient && !hasAnswered && !RetriesFirstRequest)
        {
            throw new StoreException(failure.Kind, failure.Message, failure) { IsTransient = false };
        }
    }

    private sealed class Body(string path, Stream bytes, FileEntry entry, TimeSpan timeout, Action<long>? progress)
        : SequentialStream, IFileReader
    {
        private long count;

        public Stream Content => this;

        public FileEntry Entry => entry;

        public required long Offset { get; init; }

        public required bool CanResume { get; init; }

        public Func<bool>? MayBeCut { get; init; }

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            limit.CancelAfter(timeout);
            int read;
            try
            {
                read = await bytes.ReadAsync(buffer, limit.Token);
            }
            catch (Exception failure) when (failure is IOException or OperationCanceledException)
            {
                cancel.ThrowIfCancellationRequested();
                var isStalled = limit.IsCancellationRequested;
                var fate = isStalled ? $"stalled for {timeout.TotalSeconds:0.#} s" : "was cut short";
                throw new StoreException(StoreError.TransferFailed, $"{path}: the transfer {fate}", failure)
                {
                    TimedOut = isStalled,
                };
            }
            count += read;
            progress?.Invoke(count);
            if (read == 0 && Offset + count < entry.Size)
            {
                throw new StoreException(
                    StoreError.TransferFailed, $"the transfer ended after {Offset + count} of {entry.Size} bytes");
            }

            if (read == 0 && MayBeCut?.Invoke() == true)
            {
                throw new StoreException(StoreError.TransferFailed,
                    $"{path}: TLS ended without its closing alert, and no length shows that the file is whole");
            }

            return read;
        }

        public override Task CopyToAsync(Stream destination, int bufferSize, CancellationToken cancel) =>
            base.CopyToAsync(destination, Math.Max(bufferSize, 256 * 1024), cancel);

        public Task<ReadResult> CompleteAsync(CancellationToken cancel) => Task.FromResult(new ReadResult(count)
        {
            Reply = "200 OK",
        });

        protected override void Dispose(bool disposing)
        {
            bytes.Dispose();
            base.Dispose(disposing);
        }
    }
}
