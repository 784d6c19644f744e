namespace Ftp.Transfers.Mirroring;

internal enum Verdict
{
    Keep,
    Copy,

    /// <summary>Copy if the checksums differ.</summary>
    Compare,
    Link,
    CreateDirectory,

    /// <summary>Both sides have the directory.</summary>
    Enter,

    /// <summary>Delete it, and if it is a directory what is in it, unless something there stays.</summary>
    Delete,

    /// <summary>The target has it, and it is left alone.</summary>
    Spare,

    /// <summary>It cannot be mirrored, which is no failure.</summary>
    Skip,

    /// <summary>It cannot be mirrored, which is a failure.</summary>
    Refuse,
}

/// <summary>One name on both sides.</summary>
/// <param name="Name">As the target spells it.</param>
/// <param name="Source">Null if only the target has it.</param>
/// <param name="Target">Null if only the source has it.</param>
internal readonly record struct Pair(string Name, FileEntry? Source, FileEntry? Target)
{
    public bool AreFiles => Source?.Kind == EntryKind.File && Target?.Kind == EntryKind.File;

    public bool SizesDiffer => Source?.Size is not null && Target?.Size is not null && Source.Size != Target.Size;
}

/// <summary>What to do about one name. With a source, a deletion makes way for something of another kind.</summary>
internal readonly record struct Step(Verdict Verdict, string? Reason = null, StoreError Kind = StoreError.Refused);

/// <summary>Decides what brings one name into line. It touches nothing, so a dry run is the same plan.</summary>
internal sealed record MirrorPlan(MirrorOptions Options, StoreCapabilities Source, StoreCapabilities Target)
{
    /// <summary>The target gives each file the time of its arrival, so its being newer means nothing.</summary>
    public bool TargetSetsOwnTimes { get; init; }

    /// <summary>Whether the decision on a pair turns on its times.</summary>
    public bool NeedsTimes(Pair pair) =>
        pair.AreFiles && (Options.OnlyNewer || (Options.Comparison == Comparison.SizeAndTime && !pair.SizesDiffer));

    public TimeOrder Order(Pair pair) =>
        FileTimes.Compare(pair.Source!, Source.UtcOffset, pair.Target!, Target.UtcOffset);

    /// <param name="pair">The name.</param>
    /// <param name="depth">How many directories it is below the root.</param>
    public Step Decide(Pair pair, int depth)
    {
        var (_, source, target) = pair;
        if (source is null)
            return new(Options.Delete ? Verdict.Delete : Verdict.Spare);
        if (Obstacle(source, depth) is { } reason)
            return new(Verdict.Skip, reason);
        if (target is not null && target.Kind != source.Kind)
        {
            return Options.Delete
                ? new(Verdict.Delete)
                : new(Verdict.Refuse, $"a {Noun(target)} is in the way of a {Noun(source)}", StoreError.InTheWay);
        }
        return source.Kind switch
        {
            EntryKind.Directory => new(target is null ? Verdict.CreateDirectory : Verdict.Enter),
            EntryKind.Link => new(target is null ? Verdict.Link
                : Options.KeepExisting || SameTarget(source, target) ? Verdict.Keep : Verdict.Link),
            _ => target is null ? new(Verdict.Copy) : Compare(pair),
        };
    }

    /// <summary>
    /// Whether a link this many directories below a root stays within it. A ".." after a name could undo a link and
    /// lead anywhere, so the ways up must all come first.
    /// </summary>
    public static bool StaysInside(string target, int depth)
    {
        var steps = target.Split('/', StringSplitOptions.RemoveEmptyEntries).Where(step => step != ".").ToList();
        var ups = steps.TakeWhile(step => step == "..").Count();
        return target is not ("" or ['/', ..]) && ups <= depth && steps.Skip(ups).All(StorePath.IsSafeName);
    }

    private static bool SameTarget(FileEntry one, FileEntry other) =>
        StorePath.ToLocalName(one.LinkTarget!) == StorePath.ToLocalName(other.LinkTarget ?? "");

    private Step Compare(Pair pair)
    {
        var order = Order(pair);
        if (order == TimeOrder.DependsOnZone && Options.OnlyNewer && Target.IsLocal)
            order = FileTimes.CompareWithDownload(pair.Source!, pair.Target!) ?? order;
        if (Options.OnlyNewer && order is TimeOrder.Same or TimeOrder.Older)
            return new(Verdict.Keep);
        if (Options.OnlyNewer && order == TimeOrder.DependsOnZone)
        {
            return new(
                Verdict.Refuse, "which copy is newer depends on the server's time zone", StoreError.UnknownTimeZone);
        }

        var sizesAgree = pair.Source!.Size is not null && pair.Source.Size == pair.Target!.Size;
        var timesAgree = order == TimeOrder.Same || (order == TimeOrder.Older && TargetSetsOwnTimes);
        return new(Options.Comparison switch
        {
            _ when pair.SizesDiffer => Verdict.Copy,
            Comparison.Checksum => Verdict.Compare,
            Comparison.SizeOnly when sizesAgree => Verdict.Keep,
            Comparison.SizeAndTime or Comparison.SizeOnly when timesAgree => Verdict.Keep,
            Comparison.SizeAndTime when order == TimeOrder.Unknown && sizesAgree => Verdict.Keep,
            _ => Verdict.Copy,
        });
    }

    private string? Obstacle(FileEntry entry, int depth) => entry switch
    {
        { Kind: EntryKind.Other } => "not a regular file",
        { Kind: EntryKind.Link } when Options.FollowLinks => "a symbolic link that leads nowhere, or in a circle",
        { Kind: EntryKind.Link } when !Target.CanCreateLinks =>
            $"{(Target.IsLocal ? "this system" : "the server")} cannot make a symbolic link",
        { Kind: EntryKind.Link, LinkTarget: null } => "a symbolic link whose target the server does not tell",
        { Kind: EntryKind.Link } when !StaysInside(entry.LinkTarget, depth) => "a symbolic link that may lead outside",
        _ => null,
    };

    private static string Noun(FileEntry entry) => entry.Kind switch
    {
        EntryKind.Directory => "folder",
        EntryKind.Link => "link",
        EntryKind.Other => "device",
        _ => "file",
    };
}
