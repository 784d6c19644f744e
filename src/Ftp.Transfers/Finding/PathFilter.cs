namespace Ftp.Transfers.Finding;

/// <summary>
/// rsync's rules: the first that matches decides. A leading slash ties a pattern to the root and a trailing one to
/// folders; * stops at a slash and ** does not; "dir/***" is the folder and all in it.
/// </summary>
internal sealed class PathFilter(IReadOnlyList<FilterRule> rules)
{
    public bool Allows(string path, bool isFolder) =>
        rules.FirstOrDefault(rule => Matches(rule.Pattern, path, isFolder))?.Includes ?? true;

    private static bool Matches(string pattern, string path, bool isFolder)
    {
        if (pattern.EndsWith("/***", StringComparison.Ordinal))
            return Matches(pattern[..^3], path, isFolder) || Matches(pattern[..^1], path, isFolder);
        if (pattern.EndsWith('/'))
            return isFolder && Matches(pattern.TrimEnd('/'), path, isFolder);
        if (pattern.StartsWith('/'))
            return MatchesWhole(pattern[1..], path);
        // "**/x" also matches an x at the top.
        if (pattern.StartsWith("**", StringComparison.Ordinal))
            return MatchesWhole(pattern, "/" + path);
        return Enumerable.Range(0, path.Length)
            .Any(start => (start == 0 || path[start - 1] == '/') && MatchesWhole(pattern, path[start..]));
    }

    // Anything may follow a **, so the earliest end of each piece before one is the best.
    private static bool MatchesWhole(string pattern, string path)
    {
        var pieces = pattern.Split("**");
        var done = 0;
        foreach (var (index, piece) in pieces.Index())
        {
            var from = done;
            var ends = index == pieces.Length - 1 ? [path.Length] : Enumerable.Range(from, path.Length - from + 1);
            done = ends.FirstOrDefault(end => Enumerable.Range(from, index == 0 ? 1 : end - from + 1)
                .Any(start => MatchesSteps(piece, path[start..end])), -1);
            if (done < 0)
                return false;
        }
        return true;
    }

    private static bool MatchesSteps(string pattern, string path) =>
        pattern.AsSpan().Count('/') == path.AsSpan().Count('/')
        && pattern.Split('/').Zip(path.Split('/')).All(step => Wildcard.Matches(step.First, step.Second));
}
