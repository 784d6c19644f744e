namespace Ftp.EndToEnd.Faults;

/// <summary>One job of the soak, with its files in place.</summary>
/// <param name="Command">What the client is told.</param>
/// <param name="Flow">The way that the files go.</param>
/// <param name="DataBytes">How much there is to move.</param>
/// <param name="ReplyBytes">About how much the server says on the way.</param>
/// <param name="Check">Throws unless the files are safe; if told that the job is done, unless it is.</param>
internal sealed record SoakJob(string Command, RelayDirection Flow, int DataBytes, int ReplyBytes, Action<bool> Check)
{
    public const int Kinds = 6;

    private static readonly DateTimeOffset LongAgo = MemoryTree.Past;
    private static readonly byte[] Old = Noise.Bytes(3000, seed: -1);

    public bool Lists { get; private init; }

    public static SoakJob Prepare(int seed, Scratch here, Scratch there, string folder)
    {
        var random = new Random(~seed);
        var (local, remote) = (new Side(here, "."), new Side(there, folder));
        return (seed % Kinds) switch
        {
            0 => OneFile("get", RelayDirection.ToClient, Content(random, 0, 900_000), remote, local),
            1 => OneFile("put --atomic", RelayDirection.ToServer, Content(random, 0, 900_000), local, remote),
            2 => OneFile("pget", RelayDirection.ToClient, Content(random, 600_000, 2_000_000), remote, local),
            3 => Collect(random, remote, local),
            4 => Mirror(random, RelayDirection.ToClient, remote, local),
            _ => Mirror(random, RelayDirection.ToServer, local, remote),
        };
    }

    // NUnit's assertions would stop neither at the first failure of a trial nor at that trial.
    public static void Require(bool condition, string otherwise)
    {
        if (!condition)
            throw new InvalidDataException(otherwise);
    }

    private static byte[] Content(Random random, int least, int most) =>
        Noise.Bytes(random.Next(least, most), random.Next());

    private static SoakJob OneFile(string verb, RelayDirection flow, byte[] content, Side source, Side target)
    {
        source.Write("file", content);
        target.Write("file", Old);
        return new SoakJob($"{verb} file", flow, content.Length, ReplyBytes: 1200, isDone =>
        {
            var found = target.Read("file");
            Require(source.Holds("file", content), "the source has changed");
            Require(Same(found, content) || (!isDone && Same(found, Old)), "the file is wrong or missing");
            Require(!isDone || target.Names.SequenceEqual(["file"]), $"left over among {target}");
        });
    }

    private static SoakJob Collect(Random random, Side remote, Side local)
    {
        var files = Enumerable.Range(1, 3).ToDictionary(n => $"{n}.dat", _ => Content(random, 0, 300_000));
        var archives = random.Next(2) == 0;
        foreach (var (name, content) in files)
            remote.Write(name, content);
        local.Scratch.MakeFolder("processed");
        var command = $"collect *.dat --run \"cp -t processed\"{(archives ? " --move-to archive" : "")}";
        return new SoakJob(command, RelayDirection.ToClient, files.Values.Sum(file => file.Length), 3500, isDone =>
        {
            // The server may still be at its last command, so the names are read in the order that a file takes them.
            foreach (var (name, content) in files)
            {
                var isWaiting = remote.Holds(name, content) || remote.HoldsClaim(name, content);
                var isCollected = local.Holds(name, content) && local.Holds($"processed/{name}", content)
                    && (!archives || remote.Holds($"archive/{name}", content));
                Require(isWaiting ? !isDone : isCollected, $"{name} is lost, or was not collected");
                Require(local.Read(name) is null || local.Holds(name, content), $"{name} is wrong");
            }
            Require(!isDone || local.Names.Count() == 2 * files.Count, $"left over among {local}");
        })
        { Lists = true };
    }

    private static SoakJob Mirror(Random random, RelayDirection flow, Side source, Side target)
    {
        string[] names = ["a", "b", "c", "sub/d", "sub/e", "sub/f", "sub/deep/g", "new/h", "new/i"];
        var files = names.ToDictionary(name => $"tree/{name}", _ => Content(random, 4000, 1 << random.Next(13, 20)));
        string[] same = ["tree/c", "tree/sub/f"], stale = ["tree/a", "tree/sub/d"], extra = ["tree/x", "tree/y/z"];
        foreach (var (name, content) in files)
            source.Write(name, content);
        foreach (var name in same.Concat(stale).Concat(extra))
            target.Write(name, same.Contains(name) ? files[name] : Old);
        var isUpload = flow == RelayDirection.ToServer;
        var command = $"mirror {(isUpload ? "-R " : "")}--delete tree tree";
        var dataBytes = files.ExceptBy(same, file => file.Key).Sum(file => file.Value.Length);
        return new SoakJob(command, flow, dataBytes, ReplyBytes: 4500, Check) { Lists = true };

        void Check(bool isDone)
        {
            foreach (var (name, content) in files)
            {
                var found = target.Read(name);
                // Only a file that replaces another is uploaded under a temporary name.
                var isUnderWay = stale.Contains(name) ? Same(found, Old)
                    : !same.Contains(name) && (found is null || (isUpload && content.AsSpan().StartsWith(found)));
                Require(source.Holds(name, content), $"the source of {name} has changed");
                Require(Same(found, content) || (!isDone && isUnderWay), $"{name} is wrong or missing");
            }
            Require(!isDone || target.Names.SequenceEqual(source.Names), $"left over among {target}");
        }
    }

    private static bool Same(byte[]? found, byte[] content) => found?.AsSpan().SequenceEqual(content) == true;

    private sealed record Side(Scratch Scratch, string Folder)
    {
        public IEnumerable<string> Names => Scratch.Snapshot(Folder).Keys;

        public override string ToString() => string.Join(", ", Names);

        public void Write(string name, byte[] content) => Scratch.Write($"{Folder}/{name}", content, LongAgo);

        public bool Holds(string name, byte[] content) => Same(Read(name), content);

        public bool HoldsClaim(string name, byte[] content) =>
            Directory.GetFiles(Scratch.PathOf(Folder), $"{name}.*ftp-taken")
                .Any(claim => Holds(Path.GetFileName(claim), content)) || Holds(name, content);

        public byte[]? Read(string name)
        {
            try
            {
                return Scratch.Read($"{Folder}/{name}");
            }
            catch (IOException missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
            {
                return null;
            }
        }
    }
}
