using Ftp.Cli;
using Ftp.Transfers;

namespace Ftp.Sync.Finding;

/// <summary>The local side of a pair. A link stands for what it points to.</summary>
internal static class LocalSide
{
    /// <summary>Throws if the local file has changed since it was listed, which voids the decision on it.</summary>
    public static async Task RequireUnchangedAsync(this LocalStore local, Pair pair, CancellationToken cancel)
    {
        var now = await local.StatAsync(pair.LocalPath, cancel);
        if ((now?.Modified, now?.Size) != (pair.Local?.Modified, pair.Local?.Size))
            throw Failure.Local(pair.LocalPath, "it has changed since it was listed, so it is left alone");
    }
}
