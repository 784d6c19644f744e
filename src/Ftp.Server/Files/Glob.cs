using Ftp.Platform;
using Ftp.Server.Connections;

namespace Ftp.Server.Files;

/// <summary>
/// One expansion of a csh pattern, which is refused once it has cost too much. It is never cut short.
/// </summary>
internal sealed class Glob(UserFiles files, string folder, long mostSteps = ServerLimits.GlobSteps)
{
    // Rough prices of the system calls, in comparisons of two characters.
    private const int StepsPerFolder = 20_000, StepsPerName = 200;

    private long steps;

    public static bool IsPattern(string text) => text.AsSpan().ContainsAny("*?[{");

    /// <summary>The paths that exist and match, sorted within each alternative of the braces.</summary>
    public List<string> Expand(string pattern)
    {
        List<string> matches = [];
        var start = LiteralStart(pattern);
        foreach (var word in Alternatives(pattern[start.Length..]))
        {
            List<string> paths = [start == "" && word.StartsWith('/') ? "/" : start];
            foreach (var part in word.Split('/', StringSplitOptions.RemoveEmptyEntries))
                paths = Bounded(paths.SelectMany(path => Descend(path, part)));
            var wanted = paths.Where(path => path != "" && (!word.EndsWith('/') || IsFolder(path)));
            matches = Bounded(matches.Concat(wanted));
        }
        return matches;
    }

    // In "scan[1]/*", a folder of that very name is meant, and not scan1.
    private string LiteralStart(string pattern)
    {
        var length = 0;
        while (pattern.IndexOf('/', length) is >= 0 and var slash && IsFolder(pattern[..(slash + 1)]))
        {
            Spend(StepsPerFolder);
            length = slash + 1;
        }
        return pattern[..length];
    }

    private static List<string> Alternatives(string pattern)
    {
        // Counted first, since spelling out a great many long words is itself the cost.
        var commas = pattern.Contains('{') ? pattern.AsSpan().Count(',') : 0;
        try
        {
            if (commas < ServerLimits.GlobAlternatives
                && Wildcard.ExpandBraces(pattern) is { Count: <= ServerLimits.GlobAlternatives } words)
            {
                return words;
            }
        }
        catch (InvalidDataException)
        {
            // Far too many, which gets the same answer.
        }
        throw new RefusalException(550, $"The braces stand for more than {ServerLimits.GlobAlternatives} patterns.");
    }

    private IEnumerable<string> Descend(string path, string part)
    {
        Spend(StepsPerFolder);
        if (!Wildcard.IsPattern(part) && !part.Contains('\\'))
        {
            var next = VirtualPath.Join(path, part);
            return files.Find(VirtualPath.Resolve(folder, next)) is null ? [] : [next];
        }
        var names = NamesIn(path);
        Spend(names.Sum(name => StepsPerName + ((long)name.Length * part.Length)));
        return names.Where(name => Wildcard.MatchesName(part, name)).Order(StringComparer.Ordinal)
            .Select(name => VirtualPath.Join(path, name));
    }

    private List<string> NamesIn(string path)
    {
        try
        {
            return files.Names(VirtualPath.Resolve(folder, path));
        }
        catch (IOException failure)
            when (failure.HResult is Errno.NoSuchFile or Errno.NotAFolder or Errno.AccessDenied)
        {
            return [];
        }
    }

    private bool IsFolder(string path) => files.IsFolder(VirtualPath.Resolve(folder, path));

    private void Spend(long more)
    {
        steps += more;
        if (steps > mostSteps)
            throw new RefusalException(550, "The pattern takes too much searching; narrow it.");
    }

    private static List<string> Bounded(IEnumerable<string> paths) =>
        paths.Take(ServerLimits.GlobMatches + 1).ToList() is { Count: <= ServerLimits.GlobMatches } all
            ? all
            : throw new RefusalException(550, $"The pattern matches more than {ServerLimits.GlobMatches} names.");
}
