using System.Text.RegularExpressions;

namespace Ftp.EndToEnd.Quirks;

public sealed partial class ListingTests : OddServerTests
{
    [Test]
    public Task Nothing_need_be_wrong() => MirrorSucceedsAsync(Script.Greets());

    // {0} is the name and {1} the size.
    [TestCase("UNIX", "-rw-r--r-- 1 web {1} Feb  3  2019 {0}", "drwxr-xr-x 2 web 512 Feb  3  2019 {0}")]
    [TestCase("UNIX", "-rwSr-----+ 1 Ann Lee all staff {1} Feb  3 04:05 {0}", "drwxr-x--T@ 2 0 0 512 Feb  3 04:05 {0}")]
    [TestCase("UNIX", "-rw-r--r-- 1 a b {1} févr.  3  2019 {0}", "drwxr-xr-x 2 a b 512 Dez  3  2019 {0}")]
    [TestCase("UNIX", "-rw-r--r-- 1 a b {1} 2019-02-03 04:05 {0}", "drwxr-xr-x 2 a b 512 2019-02-03 04:05 {0}")]
    [TestCase("Windows_NT", "02-03-19  12:05AM {1,20} {0}", "02-03-2019  16:05       <DIR>          {0}")]
    [TestCase("UNIX", "+i1.2,m1549166700,r,s{1},\t{0}", "+i1.3,m1549166700,/,\t{0}")]
    [TestCase("NETWARE", "- [RWCEAFMS] root {1,20} Feb 03  2019 {0}", "d [RWCEAFMS] root 512 Feb 03 04:05 {0}")]
    [TestCase("OS/400", "QSYS {1,12} 02/03/19 04:05:06 *STMF      {0}", "QSYS 8192 02/03/19 04:05:06 *DIR       {0}/")]
    public Task A_tree_arrives_from_each_dialect_of_LIST(string system, string file, string folder) =>
        MirrorSucceedsAsync(
        Primitive(Script.Greets()).Without("NLST").On("SYST", $"215 {system}")
            .Lists(node => string.Format(node.IsFolder ? folder : file, node.Name, node.Size)));

    [Test]
    public Task A_tree_arrives_from_VMS() => AllArriveAsync(
        Primitive(Script.Greets()).Without("NLST").On("SYST", "215 VMS V7.3")
            .MapsNames(name => VmsEnding().Replace(name, ""))
            .Lists(node =>
                $"{node.Name}{(node.IsFolder ? ".DIR" : "")};1  2/4  3-FEB-2019 04:05:06  [OPS]  (RWED,RWED,,)")
            .EditsListings((_, lines) =>
                ["", "Directory DKA0:[OPS]", "", .. lines, "", "Total of 2 files, 4/8 blocks"]),
        "mirror . .", FilesNamed("LOGIN.COM", "WORK/NOTES.TXT", "WORK/OLD/RUN.LOG"));

    [Test]
    public Task Facts_may_be_in_any_case_and_lack_a_size() => MirrorSucceedsAsync(
        Script.Greets().Without("STAT")
            .ListsFacts(node => $"Modify=20190203040506;TYPE={(node.IsFolder ? "DIR" : "File")}; {node.Name}")
            .EditsListings((_, lines) => ["TYPE=Cdir; /somewhere", "type=PDIR; /", .. lines]));

    [Test]
    public async Task Devices_and_links_that_loop_do_not_stop_a_mirror()
    {
        var files = FilesNamed(TreeNames);
        await using var server = Primitive(Script.Greets()).With(files).WithDevice("tty").WithLink("again", ".")
            .WithLink("in/back", "..").Start();

        var result = await RunAsync(server, "mirror . .");

        Assert.That(result.Status, Is.Zero, result.ToString());
        Assert.That(files.Keys.Select(Ftp.Local.Read), Is.EqualTo(files.Values));
        Assert.That(server.Verbs.Count(verb => verb == "RETR"), Is.EqualTo(files.Count));
        Assert.That(result.Error, Does.Contain("skipped tty"));
    }

    [Test]
    public async Task A_line_that_cannot_be_read_is_reported()
    {
        await using var server = Primitive(Script.Greets()).With("fine", Small)
            .EditsListings((_, lines) => lines.Append("?? mystery ??")).Start();

        var result = await RunAsync(server, "mirror . .");

        Assert.That(result.Status, Is.EqualTo(1));
        Assert.That(result.Error, Does.Contain("?? mystery ??"));
        Assert.That(Ftp.Local.Read("fine"), Is.EqualTo(Small));
    }

    [TestCase("451 Cannot read", 0)]
    [TestCase("426 Cut", 300)]
    [TestCase("226 Output truncated to 5 matches", 300)]
    public async Task Nothing_is_deleted_on_the_strength_of_a_broken_listing(string reply, int bytes)
    {
        var files = Numbered(20);
        await using var server = Script.Greets().Without("STAT").With(files).On("MLSD", Act.CutAt(bytes, reply))
            .Start();
        Ftp.Local.Write(files, MemoryTree.Past);

        var result = await RunAsync(server, "set retries 0\nmirror --delete . .");

        Assert.That(result.Status, Is.Not.Zero);
        Assert.That(Ftp.Local.Snapshot(), Is.EquivalentTo(files));
    }

    [Test]
    public async Task A_listing_without_end_is_cut_off_at_a_limit()
    {
        var block = System.Text.Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("name\r\n", 10_000)));
        await using var server = Script.Greets().On("NLST", async talk =>
        {
            await talk.TransferUpToAsync(0);
            while (true)
                await talk.Data.WriteAsync(block, talk.Stopping);
        }).Start();

        var result = await RunAsync(server, "nlist", "--errexit");

        Assert.That(result.Status, Is.EqualTo(1));
        Assert.That(result.Error, Does.Contain("500000 lines"));
    }

    [GeneratedRegex(@"(\.DIR)?(;\d+)?(?=/|$)")]
    private static partial Regex VmsEnding();
}
