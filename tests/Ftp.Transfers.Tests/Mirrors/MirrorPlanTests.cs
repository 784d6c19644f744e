using CsCheck;
using Ftp.Transfers.Local;
using Ftp.Transfers.Mirrors;
using Ftp.Transfers.Trees;

namespace Ftp.Transfers.Tests.Mirrors;

public sealed class MirrorPlanTests
{
    private static readonly Gen<FtpEntry> Entries = Gen.Select(
        Gen.Frequency((9, Gen.OneOf("a", "b", "c.o", "d", "a.ftp-part", "..", "x/y", "")), (1, Gen.String[0, 5])),
        Gen.Frequency((2, Gen.Const(FtpEntryKind.File)), (1, Gen.Enum<FtpEntryKind>())),
        Gen.Long[0, 2], Gen.Int[0, 2], Gen.OneOf("a", "../a", "../../a", "/a", "a/../.."),
        (name, kind, size, minutes, target) => new FtpEntry(name, kind)
        {
            Size = size,
            Modified = MemoryTree.Past.AddMinutes(minutes),
            LinkTarget = kind == FtpEntryKind.Link ? target : null,
        });

    private static readonly Gen<List<FtpEntry>> Folders =
        Entries.List[0, 7].Select(entries => entries.DistinctBy(entry => LocalNames.For(entry.Name)).ToList());

    private static readonly Gen<MirrorOptions> Options = Gen.Select(
        Gen.Bool, Gen.Bool, Gen.Bool, Gen.Enum<Comparison>(), Gen.OneOf("nothing", "*.o", "/sub/a", "*/"),
        (isUpload, deletes, onlyNewer, comparison, excluded) => new MirrorOptions
        {
            IsUpload = isUpload,
            Delete = deletes,
            OnlyNewer = onlyNewer,
            Comparison = comparison,
            Filter = new PathFilter([new FilterRule(Includes: false, excluded)]),
        });

    private delegate void Property(
        List<FtpEntry> source, List<FtpEntry> target, MirrorOptions options, List<Step> plan);

    [Test]
    public void Each_name_is_safe_and_has_one_step() => ForAllPlans((_, _, _, plan) =>
    {
        Assert.That(plan.Select(step => step.Name), Is.Unique);
        Assert.That(plan.TrueForAll(step => LocalNames.IsSafe(step.Name)));
    });

    [Test]
    public void Nothing_goes_unless_that_was_asked_for_and_the_source_lacks_it() =>
        ForAllPlans((source, _, options, plan) => Assert.That(plan.Where(IsDeletion).All(step => options.Delete
            && !source.Exists(entry => (entry.Name, entry.Kind) == (step.Target!.Name, step.Target.Kind)))));

    [Test]
    public void What_is_excluded_is_touched_on_neither_side() => ForAllPlans((_, _, options, plan) =>
    {
        var touched = plan.Where(step => IsDeletion(step) || IsWrite(step))
            .SelectMany(step => new[] { step.Source, step.Target }).OfType<FtpEntry>();
        Assert.That(touched.All(entry => IsAllowed(entry, options)));
    });

    [Test]
    public void Nothing_is_written_over_something_of_another_kind() => ForAllPlans((_, _, _, plan) =>
        Assert.That(plan.Where(IsWrite).All(step => step.Target is null || step.Target.Kind == step.Source!.Kind)));

    [Test]
    public void No_link_leads_above_the_root() => ForAllPlans((_, _, _, plan) => Assert.That(
        plan.Where(step => step.Kind == StepKind.Link).Select(step => step.Source!.LinkTarget),
        Has.All.AnyOf("a", "../a")));

    [Test]
    public void Only_newer_never_replaces_a_file_that_is_not_older() => ForAllPlans((_, _, options, plan) =>
        Assert.That(plan.Where(step => options.OnlyNewer && step.Kind is StepKind.Copy or StepKind.Compare)
            .All(step => !(step.Target?.Modified >= step.Source!.Modified))));

    [Test]
    public void A_file_that_differs_is_never_passed_over_in_silence() => ForAllPlans((source, target, options, plan) =>
    {
        var wanted = source.Where(entry => entry.Kind == FtpEntryKind.File && IsAllowed(entry, options)
            && LocalNames.IsSafe(entry.Name) && !LocalNames.IsPart(entry.Name));
        foreach (var file in wanted.Where(_ => options is { OnlyNewer: false, Comparison: Comparison.SizeAndTime }))
        {
            var isKept = plan.Single(step => step.Source == file).Kind == StepKind.Keep;
            Assert.That(isKept, Is.EqualTo(target.Contains(file)));
        }
    });

    [Test]
    public void Once_the_plans_are_carried_out_there_is_nothing_to_do() => ForAllPlans((source, target, options, _) =>
    {
        if (options.Comparison is Comparison.None or Comparison.Checksum)
            options = options with { Comparison = Comparison.SizeAndTime };
        // The first round may only clear the way for something of another kind.
        for (var round = 0; round < 2; round++)
        {
            var steps = MirrorPlan.Between("sub", source, target, options);
            var gone = steps.Where(step => IsDeletion(step) || IsWrite(step)).Select(step => step.Target);
            target = [.. target.Except(gone.OfType<FtpEntry>()), .. steps.Where(IsWrite).Select(step => step.Source!)];
        }
        var rest = MirrorPlan.Between("sub", source, target, options);
        Assert.That(rest.Where(step => IsWrite(step) || IsDeletion(step)), Is.Empty);
    });

    [Test]
    public void The_order_of_the_listings_does_not_matter() => ForAllPlans((source, target, options, plan) =>
        Assert.That(MirrorPlan.Between("sub", Enumerable.Reverse(source), Enumerable.Reverse(target), options),
            Is.EqualTo(plan)));

    [Test]
    public void The_part_of_a_file_that_is_to_be_copied_stays_even_if_its_name_was_shortened()
    {
        FtpEntry file = new(new string('n', 250), FtpEntryKind.File);
        var part = file with { Name = LocalNames.WithSuffix(file.Name) };

        var plan = MirrorPlan.Between("", [file], [part], new MirrorOptions { Delete = true });

        Assert.That(plan.Select(step => step.Kind), Is.EqualTo(new[] { StepKind.Copy, StepKind.Spare }));
    }

    [Test]
    public void A_link_that_is_said_to_stay_inside_does() =>
        Gen.Select(Gen.OneOf("..", ".", "a", "").Array[1, 6], Gen.Int[0, 3]).ForAll(sample =>
        {
            var (target, root) = (string.Join('/', sample.Item1), "/root/");
            var end = Path.GetFullPath(target + "/", root + string.Concat(Enumerable.Repeat("d/", sample.Item2)));
            var isInside = end.StartsWith(root, StringComparison.Ordinal);
            Assert.That(isInside || !LocalFolders.StaysInside(target, sample.Item2));
        });

    private static void ForAllPlans(Property property) => Gen.Select(Folders, Folders, Options).ForAll(sample =>
    {
        var (source, target, options) = sample;
        property(source, target, options, MirrorPlan.Between("sub", source, target, options));
    }, cases: 1000);

    private static bool IsAllowed(FtpEntry entry, MirrorOptions options) =>
        options.Filter.Allows($"sub/{entry.Name}", entry.Kind == FtpEntryKind.Directory);

    private static bool IsDeletion(Step step) => step.Kind is StepKind.Delete or StepKind.DeleteFolder;

    private static bool IsWrite(Step step) =>
        step.Kind is StepKind.Copy or StepKind.Compare or StepKind.Link or StepKind.MakeFolder;
}
