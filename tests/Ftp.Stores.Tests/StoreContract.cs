using System.Text;
using Ftp.Transfers;

namespace Ftp.Stores.Tests;

/// <summary>
/// What the engine relies on in every store. The tests of a fixture share a store, with a directory each.
/// </summary>
public abstract class StoreContract
{
    protected static readonly CancellationToken Never = CancellationToken.None;
    private static readonly DateTimeOffset Past = new(2020, 2, 3, 4, 5, 6, TimeSpan.Zero);

    private readonly List<IDisposable> owned = [];
    private int tests;

    protected IFileStore Store { get; private set; }

    /// <summary>An empty directory for this test.</summary>
    protected string Here => $"test-{tests}";

    protected virtual bool SetsModes => true;

    [OneTimeSetUp]
    public void Start() => Store = Create();

    [OneTimeTearDown]
    public async Task StopAsync()
    {
        if (Store is not null)
            await Store.DisposeAsync();
        owned.ForEach(thing => thing.Dispose());
    }

    [SetUp]
    public Task MakeDirectoryAsync() => Store.CreateDirectoryAsync($"test-{++tests}", Never);

    [Test]
    public async Task What_is_written_is_read_back([Values(0, 1, 32_768, 61_440, 3_000_001)] int size)
    {
        var content = Noise.Bytes(size);

        var written = await Store.WriteAsync(At("f"), new MemoryStream(content), new WriteOptions(), Never);
        await using var reader = await Store.OpenReadAsync(At("f"), new ReadOptions(), Never);
        var found = new MemoryStream();
        await reader.Content.CopyToAsync(found);
        var read = await reader.CompleteAsync(Never);

        Assert.That(found.ToArray().AsSpan().SequenceEqual(content));
        Assert.That(new[] { written.Bytes, written.StoredSize, reader.Entry.Size, read.Bytes }, Is.All.EqualTo(size));
        Assert.That(read.Entry?.Contradicts(reader.Entry), Is.Not.True);
    }

    [TestCase("two words")]
    [TestCase("é-日本.txt")]
    [TestCase("-l")]
    [TestCase(".hidden")]
    [TestCase("a;b&$c'd")]
    public async Task A_name_stays_as_it_is(string name)
    {
        await PutAsync(name, "x");

        Assert.That(await NamesAsync(), Is.EqualTo(new[] { name }));
        Assert.That(await GetAsync(name), Is.EqualTo("x"));
    }

    [Test]
    public async Task Both_directions_report_progress_and_a_write_says_when_it_is_accepted()
    {
        List<long> sent = [], received = [];
        var isAccepted = false;

        await PutAsync(
            "f", new string('x', 500_000), new() { Progress = sent.Add, OnAccepted = () => isAccepted = true });
        await GetAsync("f", new ReadOptions { Progress = received.Add });

        Assert.That(sent, Is.Ordered);
        Assert.That(received, Is.Ordered);
        Assert.That((sent[^1], received[^1], isAccepted), Is.EqualTo((500_000L, 500_000L, true)));
    }

    [Test]
    public async Task A_write_replaces_a_longer_file()
    {
        await PutAsync("f", "a long text");
        await PutAsync("f", "short");

        Assert.That(await GetAsync("f"), Is.EqualTo("short"));
    }

    [Test]
    public async Task An_append_makes_a_file_or_adds_to_it()
    {
        await PutAsync("f", "one", new WriteOptions { Mode = WriteMode.Append });
        var second = await PutAsync("f", "two", new WriteOptions { Mode = WriteMode.Append });

        Assert.That((await GetAsync("f"), second.Bytes), Is.EqualTo(("onetwo", 3L)));
    }

    [Test]
    public async Task A_write_and_a_read_go_on_from_an_offset()
    {
        await PutAsync("f", "abc");
        await PutAsync("f", "def", new WriteOptions { Offset = 3 });

        Assert.That(await GetAsync("f"), Is.EqualTo("abcdef"));
        Assert.That(await GetAsync("f", new ReadOptions { Offset = 2 }), Is.EqualTo("cdef"));
    }

    [Test]
    public async Task A_unique_write_leaves_the_file_that_is_there()
    {
        await PutAsync("f", "old");

        await PutAsync("f", "new", new WriteOptions { Mode = WriteMode.Unique });

        Assert.That(await GetAsync("f"), Is.EqualTo("old"));
    }

    [Test]
    public async Task A_unique_write_does_not_change_what_later_writes_do()
    {
        await PutAsync("f", "old");
        await PutAsync("g", "x", new WriteOptions { Mode = WriteMode.Unique });

        await PutAsync("f", "one");
        await PutAsync("f", "two", new WriteOptions { Mode = WriteMode.Append });

        Assert.That(await GetAsync("f"), Is.EqualTo("onetwo"));
    }

    [Test]
    public async Task Text_comes_back_with_this_machines_line_ends()
    {
        await PutAsync("f", "a\nb\n", new WriteOptions { IsText = true });

        Assert.That(await GetAsync("f", new ReadOptions { IsText = true }), Is.EqualTo("a\nb\n"));
    }

    [Test]
    public async Task A_time_is_set_with_a_write_or_afterwards()
    {
        await PutAsync("with", "x", new WriteOptions { Modified = Past });
        await PutAsync("after", "x");

        Assert.That(await Store.TrySetModifiedAsync(At("after"), Past, Never));
        var entries = await Store.StatFilesAsync([At("with"), At("after")], Never);
        Assert.That(entries.Select(entry => entry!.Modified), Is.All.EqualTo(Past));
    }

    [Test]
    public async Task A_mode_is_set_or_refused()
    {
        const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        await PutAsync("f", "x");

        var isSet = await Store.SetModeAsync(At("f"), Mode, Never).SucceedsAsync();

        var mode = (await Store.ListAsync(Here, Never)).Entries.Single().Mode;
        Assert.That((isSet, mode == Mode), Is.EqualTo((SetsModes, SetsModes)));
    }

    [Test]
    public async Task Files_directories_and_missing_names_are_told_apart()
    {
        await PutAsync("f", "abc");
        await Store.CreateDirectoryAsync(At("d"), Never);

        var file = await Store.StatAsync(At("f"), Never);
        Assert.That((file!.Name, file.Kind, file.Size), Is.EqualTo(("f", EntryKind.File, 3L)));
        Assert.That((await Store.StatAsync(At("d"), Never))?.Kind, Is.EqualTo(EntryKind.Directory));
        Assert.That(await Store.StatAsync(At("none"), Never), Is.Null);
        Assert.That(
            (await Store.StatFilesAsync([At("none"), At("f"), At("d")], Never)).Select(entry => entry?.Size),
            Is.EqualTo(new long?[] { null, 3, null }));
        Assert.That(await Store.IsDirectoryAsync(At("d"), Never));
        Assert.That(await Store.IsDirectoryAsync(At("f"), Never), Is.False);
        Assert.That(await Store.IsDirectoryAsync(At("none"), Never), Is.False);
    }

    [Test]
    public async Task A_listing_has_each_entry_with_its_kind_and_size()
    {
        await PutAsync("f", "abc");
        await Store.CreateDirectoryAsync(At("d"), Never);

        var listing = await Store.ListAsync(Here, Never);
        var many = await Store.ListManyAsync([At("d"), Here], Never);

        Assert.That(listing.IsComplete);
        Assert.That(
            listing.Entries.Select(entry => (entry.Name, entry.Kind)),
            Is.EquivalentTo(new[] { ("f", EntryKind.File), ("d", EntryKind.Directory) }));
        Assert.That(listing.Entries.Single(entry => entry.Name == "f").Size, Is.EqualTo(3));
        Assert.That((await Store.ListAsync(At("d"), Never)).Entries, Is.Empty);
        Assert.That(many[0]?.Entries.Count, Is.Null.Or.Zero);
        Assert.That(many[1]?.Entries.Count, Is.Null.Or.EqualTo(2));
    }

    [Test]
    public async Task Names_are_renamed_moved_and_deleted()
    {
        await PutAsync("f", "x");
        await Store.CreateDirectoryAsync(At("d"), Never);

        await Store.RenameAsync(At("f"), At("d/g"), Never);
        await Store.RenameAsync(At("d"), At("e"), Never);
        Assert.That((await GetAsync("e/g"), string.Join(' ', await NamesAsync())), Is.EqualTo(("x", "e")));

        await Store.DeleteFileAsync(At("e/g"), Never);
        await Store.DeleteDirectoryAsync(At("e"), Never);
        Assert.That(await NamesAsync(), Is.Empty);
    }

    [TestCase("read a missing file")]
    [TestCase("read a directory")]
    [TestCase("list a missing directory")]
    [TestCase("write in a missing directory")]
    [TestCase("write over a directory")]
    [TestCase("make a directory over a file")]
    [TestCase("delete a missing file")]
    [TestCase("delete a directory as a file")]
    [TestCase("delete a directory that is not empty")]
    [TestCase("rename a missing file")]
    public async Task A_refusal_changes_nothing_and_leaves_the_store_usable(string what)
    {
        await Store.CreateDirectoryAsync(At("d"), Never);
        await PutAsync("d/f", "x");

        Task attempt = what switch
        {
            "read a missing file" => GetAsync("none"),
            "read a directory" => GetAsync("d"),
            "list a missing directory" => Store.ListAsync(At("none"), Never),
            "write in a missing directory" => PutAsync("none/f", "y"),
            "write over a directory" => PutAsync("d", "y"),
            "make a directory over a file" => Store.CreateDirectoryAsync(At("d/f"), Never),
            "delete a missing file" => Store.DeleteFileAsync(At("none"), Never),
            "delete a directory as a file" => Store.DeleteFileAsync(At("d"), Never),
            "delete a directory that is not empty" => Store.DeleteDirectoryAsync(At("d"), Never),
            _ => Store.RenameAsync(At("none"), At("d/f"), Never),
        };

        Assert.That(await attempt.SucceedsAsync(), Is.False);
        Assert.That((await GetAsync("d/f"), string.Join(' ', await NamesAsync())), Is.EqualTo(("x", "d")));
    }

    [Test]
    public async Task A_reader_can_be_dropped_early()
    {
        await PutAsync("big", new string('x', 3_000_000));
        await PutAsync("small", "y");

        await using (var reader = await Store.OpenReadAsync(At("big"), new ReadOptions(), Never))
            await reader.Content.ReadExactlyAsync(new byte[10]);

        Assert.That(await GetAsync("small"), Is.EqualTo("y"));
    }

    [Test]
    public async Task A_failure_of_the_content_comes_through_as_it_is()
    {
        var pipe = new System.IO.Pipelines.Pipe();
        var failure = new InvalidOperationException("the source broke");
        await pipe.Writer.CompleteAsync(failure);

        await Assert.ThatAsync(
            () => Store.WriteAsync(At("f"), pipe.Reader.AsStream(), new WriteOptions(), Never),
            Throws.Exception.SameAs(failure));
        Assert.That(await Store.IsDirectoryAsync(Here, Never));
    }

    [Test]
    public async Task Clones_work_at_once_and_leave_the_store_open()
    {
        await Task.WhenAll(Enumerable.Range(0, 4).Select(async number =>
        {
            await using var clone = Store.Clone();
            await clone.WriteAsync(At($"{number}"), new MemoryStream([1]), new WriteOptions(), Never);
        }));

        Assert.That(string.Concat(await NamesAsync()), Is.EqualTo("0123"));
    }

    [Test]
    public async Task A_tree_survives_a_mirror_there_and_back()
    {
        var (source, copy) = (new MemoryStore(), new MemoryStore());
        for (var i = 0; i < 24; i++)
            source.SetFile($"{i % 3}/{i % 2}/f{i}", Noise.Bytes(i * 5000, i), Past);

        await using (var up = new TransferJob(source, Store))
            await up.MirrorAsync(".", Here, cancel: Never);
        await using (var down = new TransferJob(Store, copy))
            await down.MirrorAsync(Here, ".", cancel: Never);

        Assert.That(copy.GetFiles(), Is.EquivalentTo(source.GetFiles()));
    }

    protected abstract IFileStore Create();

    protected T Own<T>(T thing) where T : IDisposable
    {
        owned.Add(thing);
        return thing;
    }

    protected string At(string name) => $"{Here}/{name}";

    protected Task<WriteResult> PutAsync(string name, string text, WriteOptions? options = null) =>
        Store.WriteAsync(At(name), new MemoryStream(Encoding.UTF8.GetBytes(text)), options ?? new(), Never);

    private async Task<string> GetAsync(string name, ReadOptions? options = null)
    {
        await using var reader = await Store.OpenReadAsync(At(name), options ?? new(), Never);
        var text = await new StreamReader(reader.Content).ReadToEndAsync();
        await reader.CompleteAsync(Never);
        return text;
    }

    private async Task<string[]> NamesAsync() =>
        [.. (await Store.ListAsync(Here, Never)).Entries.Select(entry => entry.Name).Order(StringComparer.Ordinal)];
}
