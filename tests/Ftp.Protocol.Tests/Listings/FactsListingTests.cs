using Ftp.Listings;
using static Ftp.Protocol.Tests.Listings.Listed;

namespace Ftp.Protocol.Tests.Listings;

public class FactsListingTests
{
    [Test]
    public void Every_fact_is_read() => Assert.That(
        FactsLine.Parse("modify=20200913122640;size=3;type=file;UNIX.groupname=staff;UNIX.group=50;"
            + "UNIX.mode=0600;UNIX.owner=1000;UNIX.ownername=ann; /pub/f"),
        Is.EqualTo(new FtpEntry("/pub/f", FtpEntryKind.File)
        {
            Size = 3,
            Modified = Utc("2020-09-13 12:26:40"),
            Precision = FtpTimePrecision.Second,
            IsServerLocalTime = false,
            Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
            Owner = "ann",
            Group = "staff",
        }));

    [TestCase("MODIFY=20200913122640.987;Type=FILE; f", "File|f||2020-09-13 12:26:40")]
    [TestCase("Type=Dir;sizd=4096; d", "Directory|d||")]
    [TestCase("type=cdir; /pub", "Directory|/pub||")]
    [TestCase("type=OS.unix=chr-1/3;size=0; null", "Other|null||")]
    [TestCase("type=file;size=-1;modify=never;odd;x.very.long.unknown.fact=1; f", "File|f||")]
    [TestCase("size=3; f", "File|f|3|")]
    [TestCase("perm=flcdmpe; d", "Directory|d||")]
    [TestCase(" no facts", "File|no facts||")]
    [TestCase("type=file;size=3 a; b", "File|a; b|3|")]
    [TestCase("type=file;  a=b; c -> d ", "File| a=b; c -> d ||")]
    [TestCase("unix.groupname=domain users;type=dir; a b", "Directory|a b||")]
    [TestCase("type=file;size=3;\ta b", "File|a b|3|")]
    public void Facts_may_be_odd_or_missing(string line, string summary) =>
        Assert.That(FactsLine.Parse(line)?.Summary(), Is.EqualTo(summary));

    [TestCase("type=OS.unix=slink:/a b:c;size=6; l", "/a b:c")]
    [TestCase("type=OS.unix=slink:; l", null)]
    [TestCase("type=os.unix=SYMLINK; l", null)]
    public void A_link_may_name_its_target(string line, string? target) => Assert.That(
        FactsLine.Parse(line), Is.EqualTo(new FtpEntry("l", FtpEntryKind.Link) { LinkTarget = target }));

    [TestCase("0755", 0b111_101_101)]
    [TestCase("0o644", 0b110_100_100)]
    [TestCase("100644", 0b110_100_100)]
    [TestCase("rwx", null)]
    public void Modes_are_octal(string mode, int? bits) =>
        Assert.That((int?)FactsLine.Parse($"unix.mode={mode}; f")!.Mode, Is.EqualTo(bits));

    [TestCase("Type=CDir; here", true)]
    [TestCase("type=dir; .", true)]
    [TestCase("TYPE=pdir; /", false)]
    [TestCase("type=dir; ..", false)]
    public void The_folder_and_its_parent_are_no_entries(string line, bool namesItself)
    {
        var listing = ListingParser.ParseFacts([line, "", "type=file; f"]);
        Assert.That((listing.Entries.Single().Name, listing.NamesItself), Is.EqualTo(("f", namesItself)));
    }

    [TestCase("type=file;size=3;")]
    [TestCase("type=file;size=3; ")]
    [TestCase("Permission denied")]
    public void A_line_without_facts_and_a_name_is_reported(string line) =>
        Assert.That(ListingParser.ParseFacts([line]).Unreadable, Is.EqualTo([line]));

    [Test]
    public void Facts_are_understood_in_answer_to_LIST() =>
        Assert.That(Names("type=cdir; /pub", "size=3;type=file; f"), Is.EqualTo(["f"]));
}
