using Ftp.Cli;
using Ftp.Platform;
using Ftp.Sync.Output;

namespace Ftp.Sync.Finding;

/// <summary>The files that a run is about, and the conflicts among their names.</summary>
internal sealed class Selection(Report report)
{
    private readonly Dictionary<(bool IsLocal, string Path), Pair> pairs = [];
    private readonly HashSet<string> conflicts = [];

    /// <summary>The last mention of a file counts, so that a name can make an exception to a pattern.</summary>
    public void Add(Pair pair) =>
        pairs[pair.Local is null ? (false, pair.RemotePath) : (true, pair.RenamedFrom ?? pair.LocalPath)] = pair;

    /// <summary>Notes names that would stand for one file.</summary>
    public void Conflict(IEnumerable<string> paths)
    {
        var names = string.Join(" and ", paths.Order(StringComparer.Ordinal));
        if (conflicts.Add(names))
            report.Fail(Failure.Usage($"name conflict: {names} stand for the same file"));
    }

    /// <summary>The files in the order of their remote names; null after a conflict.</summary>
    public List<Pair>? Sorted(bool hasRemote)
    {
        report.Say(Level.Details, "sorting files");
        foreach (var same in pairs.Values.GroupBy(pair => pair.RemotePath).Where(same => hasRemote && same.Count() > 1))
            Conflict(same.Select(pair => pair.RenamedFrom ?? pair.LocalPath));
        var byLocalPath = pairs.Values.GroupBy(pair => pair.LocalPath, LocalSystem.NameComparer);
        foreach (var same in byLocalPath.Where(same => same.Count() > 1))
            Conflict(same.Select(pair => report.InFull(pair.RemotePath)));
        return conflicts.Count > 0 ? null : [.. pairs.Values.OrderBy(pair => pair.RemotePath, StringComparer.Ordinal)];
    }
}
