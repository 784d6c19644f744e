using CsCheck;
using Ftp.Transfers.Mirroring;

namespace Ftp.Transfers.Tests.Mirroring;

public sealed class MirrorPlanTests
{
    private static readonly Gen<FileEntry?> Entries = Gen.Frequency((1, Gen.Const((FileEntry?)null)), (4, Gen.Select(
        Gen.Frequency((2, Gen.Const(EntryKind.File)), (1, Gen.Enum<EntryKind>())),
        Gen.Long[0, 2], Gen.Int[0, 2], Gen.OneOf("a", "../a", "../../a", "/a", "a/../.."),
        (kind, size, minutes, target) => (FileEntry?)new FileEntry("a", kind)
        {
            Size = size,
            Modified = MemoryTree.Past.AddMinutes(minutes),
            LinkTarget = kind == EntryKind.Link ? target : null,
        })));

    private static readonly Gen<MirrorPlan> Plans = Gen.Select(
        Gen.Bool, Gen.Bool, Gen.Bool, Gen.Enum<Comparison>(), (hasLinks, deletes, onlyNewer, comparison) =>
            new MirrorPlan(
            new MirrorOptions { Delete = deletes, OnlyNewer = onlyNewer, Comparison = comparison },
            new StoreCapabilities(), new StoreCapabilities { CanCreateLinks = hasLinks }));

    [Test]
    public void Nothing_goes_unless_that_was_asked_for_and_the_source_lacks_it() => ForAllPairs((pair, plan, verdict) =>
        Assert.That(verdict != Verdict.Delete || (plan.Options.Delete && pair.Source?.Kind != pair.Target!.Kind)));

    [Test]
    public void Nothing_is_written_over_something_of_another_kind() => ForAllPairs((pair, _, verdict) =>
        Assert.That(!IsWrite(verdict) || pair.Target is null || pair.Target.Kind == pair.Source!.Kind));

    [Test]
    public void No_link_leads_above_the_root() => ForAllPairs((pair, _, verdict) =>
        Assert.That(verdict != Verdict.Link || pair.Source!.LinkTarget is "a" or "../a"));

    [Test]
    public void Only_newer_never_replaces_a_file_that_is_not_older() =>
        ForAllPairs((pair, plan, verdict) => Assert.That(
        !(plan.Options.OnlyNewer && verdict is Verdict.Copy or Verdict.Compare
            && pair.Target?.Modified >= pair.Source!.Modified)));

    [Test]
    public void A_file_that_differs_is_never_passed_over_in_silence() => ForAllPairs((pair, plan, verdict) =>
    {
        if (pair.Source?.Kind == EntryKind.File
            && plan.Options is { OnlyNewer: false, Comparison: Comparison.SizeAndTime })
        {
            Assert.That(verdict == Verdict.Keep, Is.EqualTo(pair.Source == pair.Target));
        }
    });

    [Test]
    public void Once_a_step_is_carried_out_there_is_nothing_to_do() => ForAllPairs((pair, plan, verdict) =>
    {
        if (IsWrite(verdict) && plan.Options.Comparison is Comparison.SizeAndTime or Comparison.SizeOnly)
        {
            Assert.That(
                plan.Decide(pair with { Target = pair.Source }, 1).Verdict, Is.AnyOf(Verdict.Keep, Verdict.Enter));
        }
    });

    [Test]
    public void A_link_that_is_said_to_stay_inside_does() =>
        Gen.Select(Gen.OneOf("..", ".", "a", "").Array[1, 6], Gen.Int[0, 3]).ForAll(sample =>
        {
            var (target, root) = (string.Join('/', sample.Item1), "/root/");
            var end = Path.GetFullPath(target + "/", root + string.Concat(Enumerable.Repeat("d/", sample.Item2)));
            var isInside = end.StartsWith(root, StringComparison.Ordinal);
            Assert.That(isInside || !MirrorPlan.StaysInside(target, sample.Item2));
        });

    private static void ForAllPairs(Action<Pair, MirrorPlan, Verdict> property) =>
        Gen.Select(Entries, Entries, Plans).Where(sample => (sample.Item1 ?? sample.Item2) is not null).ForAll(sample =>
        {
            var (pair, plan) = (new Pair("a", sample.Item1, sample.Item2), sample.Item3);
            property(pair, plan, plan.Decide(pair, depth: 1).Verdict);
        }, cases: 2000);

    private static bool IsWrite(Verdict verdict) =>
        verdict is Verdict.Copy or Verdict.Compare or Verdict.Link or Verdict.CreateDirectory;
}
