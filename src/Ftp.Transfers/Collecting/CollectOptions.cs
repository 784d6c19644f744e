namespace Ftp.Transfers;

/// <summary>The settings for emptying a drop folder.</summary>
public sealed record CollectOptions
{
    /// <summary>
    /// Receives the local path of each file, once that is on the disk. If it throws a <see cref="StoreException"/>,
    /// the source file stays and the job goes on.
    /// </summary>
    public Func<string, CancellationToken, Task>? Process { get; init; }

    /// <summary>A directory of the source for collected files, in place of deleting them.</summary>
    public string? MoveTo { get; init; }

    /// <summary>Which files to take.</summary>
    public FileFilter Filter { get; init; } = new();
}
