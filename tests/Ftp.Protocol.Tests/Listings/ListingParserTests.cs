using CsCheck;
using Ftp.Listings;
using static Ftp.Protocol.Tests.Listings.Listed;

namespace Ftp.Protocol.Tests.Listings;

public class ListingParserTests
{
    private static readonly string[] OneOfEach =
    [
        "-rw-r--r--   1 ann staff  1234 Sep 13 12:26 unix",
        "lrwxrwxrwx   1 ann staff     1 2020-09-13 12:26:40.5 +0200 link -> x",
        "drwxr-xr-x   1 ann staff  1234 2020年 9月13日 cjk",
        "type=file;size=3;modify=20200913122640;unix.mode=0644; facts",
        "09-13-20  12:26PM       <JUNCTION>     dos [x]",
        "+m1600000000,r,s12,up644,\teplf",
        "d [RWCEAFMS] admin  512 Sep 13  2019 netware",
        "QPGMR  1234 09/13/20 12:26:40 *STMF      os400",
        "VMS.DIR;1  3/9  13-SEP-2020 12:26:40  [STAFF,U]  (RWED,RWED,RE,)",
        "WORK01 3390   2020/09/13  1   15  FB      80 27920  PO  MVS",
        "MEMBER    01.03 2019/01/02 2020/09/13 12:26    11    11     0 ANN",
        "  12      A     09-13-99   12:26  os2",
        "CMS  EXEC  V  72  14  1 2020-09-13 12:26:40 DISK1",
        "NONSTOP  101  77  3-Sep-20 12:26:40 20, 1 \"NUNU\"",
        "-C--E-----FTP B BOX 501 12 Sep 13 12:26 batch",
    ];

    private static readonly Gen<string> AwkwardNames = Inputs
        .Text(6, " ", "a", "é", "月", "7", "2020", "Jan", "12:26", " -> ", ";", "=", "<DIR>", "\uDCFF", "\t")
        .Where(name => name != "");

    private static readonly Gen<(string Name, long Size, DateTimeOffset Time)> Files =
        Gen.Select(AwkwardNames, Gen.OneOf(Gen.Long[0, 40], Gen.Long[1990, 2030], Gen.Long[0, 1L << 50]), Inputs.Times);

    [Test]
    public void Each_line_shows_its_own_dialect() => Assert.That(
        Names(OneOfEach),
        Is.EqualTo("unix link cjk facts dos eplf netware os400 VMS MVS MEMBER os2 CMS.EXEC NONSTOP batch".Split(' ')));

    [TestCase("ls: cannot open directory '.': Permission denied")]
    [TestCase("-????????? ? ? ? ?            ? unknown")]
    [TestCase("-rw-r--r-- 1 ann staff 1234 Sep 13 12:26")]
    [TestCase("-rw-r--r-- 1 ann staff 1234 Sep 13 12:26 ")]
    [TestCase("-rw-r--r-- 1 ann 20 2020 some day name")]
    [TestCase("09-13-20  12:26PM       <DIR>          ")]
    [TestCase("./sub:")]
    [TestCase("total eclipse")]
    [TestCase("README")]
    public void A_line_that_cannot_be_read_is_reported(string line)
    {
        var listing = ListingParser.ParseList([OneOfEach[0], line, OneOfEach[1]], Now);
        Assert.That((listing.Entries.Count, listing.Unreadable.Single()), Is.EqualTo((2, line)));
    }

    [TestCase(".", true)]
    [TestCase("..", false)]
    public void The_folder_and_its_parent_are_no_entries(string name, bool namesItself)
    {
        var listing = ListingParser.ParseList([$"drwxr-xr-x 2 a b 512 Sep 13  2020 {name}"], Now);
        Assert.That((listing.Entries.Count, listing.NamesItself), Is.EqualTo((0, namesItself)));
    }

    [Test]
    public void A_repeated_owner_is_one_string()
    {
        var entries = Entries(OneOfEach[0], OneOfEach[1]);
        Assert.That(entries[0].Owner, Is.SameAs(entries[1].Owner));
    }

    // The name, size and time are {0}, {1} and {2}, and the seconds since 1970 are {3}.
    [TestCase("-rw-r--r--   1 ann      staff    {1,8} {2:MMM dd  yyyy} {0}", "yyyy-MM-dd")]
    [TestCase("-rw-r--r--   1 jan      10       {1,8} {2:dd MMM  yyyy} {0}", "yyyy-MM-dd")]
    [TestCase("-rw-r--r-- 1 1000 {1} {2:MMM d HH:mm} {0}", "yyyy-MM-dd HH:mm")]
    [TestCase("-rw-r--r-- ann domain users {1} {2:yyyy-MM-dd HH:mm} {0}", "yyyy-MM-dd HH:mm")]
    [TestCase("type=file;size={1};modify={2:yyyyMMddHHmmss}; {0}", "yyyy-MM-dd HH:mm:ss")]
    [TestCase("{2:MM-dd-yy  hh:mmtt} {1,20} {0}", "yyyy-MM-dd HH:mm")]
    [TestCase("{2:MM-dd-yyyy  HH:mm} {1,20:N0} {0}", "yyyy-MM-dd HH:mm")]
    [TestCase("+m{3},r,s{1},\t{0}", "yyyy-MM-dd HH:mm:ss")]
    [TestCase("-rw-r--r-- 1 ann staff {1} {2:MMM dd, yyyy HH:mm} {0}", "yyyy-MM-dd HH:mm")]
    [TestCase("{1,6}      A     {2:MM-dd-yy   HH:mm}  {0}", "yyyy-MM-dd HH:mm")]
    [TestCase("QPGMR {1,12} {2:yyyy/MM/dd HH:mm:ss} *STMF      {0}", "yyyy-MM-dd HH:mm:ss")]
    public void What_a_server_prints_is_read_back(string form, string precision) => Files.ForAll(file =>
    {
        var line = string.Format(form, file.Name, file.Size, file.Time, file.Time.ToUnixTimeSeconds());
        var entry = ListingParser.ParseList([line], file.Time.AddDays(file.Size % 180)).Entries.Single();
        Assert.That(entry.Summary(), Is.EqualTo($"File|{file.Name}|{file.Size}|{file.Time.ToString(precision)}"));
    });

    [TestCase("- [RWCEAFMS] admin 5 {1:MMM dd  yyyy} {0}", "yyyy-MM-dd")]
    [TestCase("{0};7  1/9  {1:d-MMM-yyyy HH:mm:ss}  [A,B]  (RWED,RWED,,)", "yyyy-MM-dd HH:mm:ss")]
    [TestCase("{0,-8}  01.00 1999/01/01 {1:yyyy/MM/dd HH:mm}  1  1  0 ANN", "yyyy-MM-dd HH:mm")]
    public void So_is_what_a_server_with_plain_names_prints(string form, string precision) =>
        Gen.Select(Gen.String[Gen.Char['A', 'Z'], 1, 8], Inputs.Times).ForAll(file =>
        {
            var entry = Entry(string.Format(form, file.Item1, file.Item2));
            Assert.That((entry.Name, entry.Time()), Is.EqualTo((file.Item1, file.Item2.ToString(precision))));
        });

    [Test]
    public void Any_line_becomes_a_named_entry_or_is_reported() =>
        Gen.OneOf(Inputs.Junk, Inputs.Damaged(OneOfEach)).Where(line => !string.IsNullOrWhiteSpace(line)).ForAll(
            line =>
            {
                ParsedListing[] listings = [ListingParser.ParseList([line], Now), ListingParser.ParseFacts([line])];
                foreach (var listing in listings)
                {
                    var isDots = line.EndsWith('.') || line.StartsWith('.');
                    Assert.That(listing.Entries.Count + listing.Unreadable.Count, Is.InRange(isDots ? 0 : 1, 1));
                    Assert.That(listing.Entries.Select(entry => entry.Name), Has.None.Empty);
                }
            },
            cases: 20_000);

    // A parser that backtracks would not come to the end of these.
    [Test]
    public void The_longest_lines_are_read_to_their_end(
        [Values(" ", "1", "1 ", "A", ",", "[", " -> ", ";")] string filler)
    {
        var junk = string.Concat(Enumerable.Repeat(filler, Limits.LineBytes / filler.Length)) + "\u0001";
        var lines = OneOfEach.SelectMany(line => Enumerable.Range(0, line.Length).Select(cut => line[..cut] + junk));
        var listings = lines.Select(line => ListingParser.ParseList([line], Now));
        Assert.That(listings.Select(listing => listing.Entries.Count + listing.Unreadable.Count), Has.All.EqualTo(1));
    }
}
