using Ftp.Transfers.Local;
using Ftp.Transfers.Trees;

namespace Ftp.Transfers.Mirrors;

internal enum StepKind
{
    /// <summary>The file is the same on both sides.</summary>
    Keep,
    Copy,

    /// <summary>Copy if the checksums differ.</summary>
    Compare,
    Link,
    MakeFolder,

    /// <summary>Both sides have the folder.</summary>
    Enter,
    Delete,

    /// <summary>Delete what is in the folder, and then the folder if nothing in it is excluded.</summary>
    DeleteFolder,

    /// <summary>Only the target has it, and it stays.</summary>
    Spare,

    /// <summary>It cannot be mirrored, which is no failure.</summary>
    Skip,

    /// <summary>It cannot be mirrored, which is a failure.</summary>
    Refuse,
}

/// <summary>What to do about one name. With a source, a deletion makes way for something of another kind.</summary>
internal readonly record struct Step(StepKind Kind, FtpEntry? Source, FtpEntry? Target, string? Reason = null)
{
    public string Name => (Source ?? Target)!.Name;
}

/// <summary>
/// Decides what brings one folder into line with another. It touches nothing, so a dry run is the same plan.
/// </summary>
internal static class MirrorPlan
{
    /// <param name="folder">The folder's path below the root, which is "".</param>
    /// <param name="source">What it should hold.</param>
    /// <param name="target">What it holds.</param>
    /// <param name="options">The user's wishes.</param>
    public static List<Step> Between(
        string folder, IEnumerable<FtpEntry> source, IEnumerable<FtpEntry> target, MirrorOptions options)
    {
        var existing = ByName(target);
        HashSet<string> names = [];
        List<Step> steps = [];
        var safe = source.Where(entry => LocalNames.IsSafe(entry.Name));
        foreach (var entry in safe.OrderBy(entry => entry.Name, StringComparer.Ordinal))
        {
            var name = LocalNames.For(entry.Name);
            if (!names.Add(name))
                steps.Add(new Step(StepKind.Refuse, entry, null, "another entry has the same local name"));
            else if (!LocalNames.IsPart(name) && Allows(entry))
                steps.Add(Decide(entry, existing.GetValueOrDefault(name)));
        }
        // A part is how an interrupted transfer goes on.
        var parts = steps.Where(step => options.Delete && step.Kind is StepKind.Copy or StepKind.Compare)
            .Select(step => LocalNames.WithSuffix(LocalNames.For(step.Name))).ToHashSet();
        var extra = existing.Where(pair => !names.Contains(pair.Key)).OrderBy(pair => pair.Key, StringComparer.Ordinal);
        foreach (var (name, entry) in extra)
        {
            var goes = options.Delete && !parts.Contains(name) && Allows(entry);
            steps.Add(goes ? Deletion(null, entry) : new Step(StepKind.Spare, null, entry));
        }
        return steps;

        bool Allows(FtpEntry entry) =>
            options.Filter.Allows(RemotePath.Join(folder, entry.Name), entry.Kind == FtpEntryKind.Directory);

        Step Decide(FtpEntry entry, FtpEntry? old)
        {
            if (Obstacle(entry, folder.Length == 0 ? 0 : folder.AsSpan().Count('/') + 1, options) is { } reason)
                return new Step(StepKind.Skip, entry, old, reason);
            if (old is not null && old.Kind != entry.Kind)
            {
                var conflict = $"a {Noun(old)} is in the way of a {Noun(entry)}; mirror --delete would replace it";
                return options.Delete && Allows(old)
                    ? Deletion(entry, old)
                    : new Step(StepKind.Refuse, entry, old, conflict);
            }
            return new Step(entry.Kind switch
            {
                FtpEntryKind.Directory => old is null ? StepKind.MakeFolder : StepKind.Enter,
                FtpEntryKind.Link =>
                    old?.LinkTarget == LocalNames.For(entry.LinkTarget!) ? StepKind.Keep : StepKind.Link,
                _ => old is null ? StepKind.Copy : Compare(entry, old, options),
            }, entry, old);
        }
    }

    public static Dictionary<string, FtpEntry> ByName(IEnumerable<FtpEntry> entries)
    {
        Dictionary<string, FtpEntry> found = [];
        foreach (var entry in entries.Where(entry => LocalNames.IsSafe(entry.Name)))
            found.TryAdd(LocalNames.For(entry.Name), entry);
        return found;
    }

    /// <summary>Whether the decision on a file that both sides have turns on its times.</summary>
    public static bool NeedsTimes(FtpEntry one, FtpEntry other, MirrorOptions options) =>
        one.Kind == FtpEntryKind.File && other.Kind == FtpEntryKind.File
        && (options.OnlyNewer || (options.Comparison == Comparison.SizeAndTime && !SizesDiffer(one, other)));

    private static StepKind Compare(FtpEntry source, FtpEntry target, MirrorOptions options)
    {
        var age = FileTimes.Compare(source, target);
        if (options.OnlyNewer && age <= 0)
            return StepKind.Keep;
        var sizesAgree = source.Size is not null && source.Size == target.Size;
        var timesAgree = age == 0 || (age < 0 && options.TargetSetsOwnTimes);
        return options.Comparison switch
        {
            _ when SizesDiffer(source, target) => StepKind.Copy,
            Comparison.Checksum => StepKind.Compare,
            Comparison.SizeOnly when sizesAgree => StepKind.Keep,
            Comparison.SizeAndTime or Comparison.SizeOnly when timesAgree => StepKind.Keep,
            Comparison.SizeAndTime when age is null && sizesAgree => StepKind.Keep,
            _ => StepKind.Copy,
        };
    }

    private static bool SizesDiffer(FtpEntry one, FtpEntry other) =>
        one.Size is not null && other.Size is not null && one.Size != other.Size;

    private static string? Obstacle(FtpEntry entry, int depth, MirrorOptions options) => entry switch
    {
        { Kind: FtpEntryKind.Other } => "not a regular file",
        { Kind: FtpEntryKind.Link } when options.IsUpload => "FTP cannot make a symbolic link",
        { Kind: FtpEntryKind.Link, LinkTarget: null } => "a symbolic link whose target the server does not tell",
        { Kind: FtpEntryKind.Link } when !LocalFolders.StaysInside(entry.LinkTarget, depth) =>
            "a symbolic link that may lead outside",
        _ => null,
    };

    private static Step Deletion(FtpEntry? source, FtpEntry target) =>
        new(target.Kind == FtpEntryKind.Directory ? StepKind.DeleteFolder : StepKind.Delete, source, target);

    private static string Noun(FtpEntry entry) => entry.Kind switch
    {
        FtpEntryKind.Directory => "folder",
        FtpEntryKind.Link => "link",
        FtpEntryKind.Other => "device",
        _ => "file",
    };
}
