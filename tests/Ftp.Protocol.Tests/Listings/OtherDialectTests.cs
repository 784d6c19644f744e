using Ftp.Listings;
using static Ftp.Protocol.Tests.Listings.Listed;

namespace Ftp.Protocol.Tests.Listings;

public class OtherDialectTests
{
    [TestCase("09-13-20  12:26PM                 1234 a b.txt", "File|a b.txt|1234|2020-09-13 12:26")]
    [TestCase("09-13-99  12:26AM       <DIR>          2020", "Directory|2020||1999-09-13 00:26")]
    [TestCase("09-13-2020  09:05PM       <DIR>          late", "Directory|late||2020-09-13 21:05")]
    [TestCase("09-13-20  09:05AM <DIR> near", "Directory|near||2020-09-13 09:05")]
    [TestCase("09/13/2020  01:05 PM    1,234,567  12 345 ", "File| 12 345 |1234567|2020-09-13 13:05")]
    [TestCase("03.09.2020  23:05    1.234 f", "File|f|1234|2020-09-03 23:05")]
    [TestCase("13/09/2020  23:05    0 <DIR>", "File|<DIR>|0|2020-09-13 23:05")]
    [TestCase("2020-09-03  23:05:09    5 f", "File|f|5|2020-09-03 23:05:09")]
    [TestCase("00-00-00  00:00AM    5 f", "File|f|5|")]
    [TestCase("09-13-20  12:26PM       <JUNCTION>     j", "Link|j||2020-09-13 12:26")]
    [TestCase("09-13-20  12:26PM       <JUNCTION>     j k => far", "Link|j k||2020-09-13 12:26")]
    public void Dos(string line, string summary) => Assert.That(Entry(line).Summary(), Is.EqualTo(summary));

    [Test]
    public void Dos_has_headings_and_names_the_target_of_a_junction()
    {
        var entry = Entry(
            " Volume in drive C has no label.",
            @" Directory of C:\Users",
            @"09/13/2020  12:26 PM    <JUNCTION>     All Users [C:\Program Data]",
            "               0 File(s)              0 bytes");
        Assert.That((entry.Name, entry.LinkTarget), Is.EqualTo(("All Users", @"C:\Program Data")));
    }

    [TestCase("+i7.9,m1600000000,r,s12,\t a\tb", "File| a\tb|12|2020-09-13 12:26:40")]
    [TestCase("+/,r,up755,\td", "Directory|d||")]
    [TestCase("+m99999999999999,\tx", "Other|x||")]
    public void Eplf(string line, string summary) => Assert.That(Entry(line).Summary(), Is.EqualTo(summary));

    [TestCase("- [RWCEAFMS] admin         1234 Sep 13  2019 a b", "File|a b|1234|2019-09-13")]
    [TestCase("d [R----F--] admin          512       Sep 13 12:26    login", "Directory|login|512|2020-09-13 12:26")]
    [TestCase("d[RWCEMFA]  1 admin  512 Sep 13 12:26 2020", "Directory|2020|512|2020-09-13 12:26")]
    public void NetWare(string line, string summary) =>
        Assert.That((Entry(line).Summary(), Entry(line).Owner), Is.EqualTo((summary, "admin")));

    [TestCase("QPGMR         1234 09/13/20 12:26:40 *STMF      a b", "File|a b|1234|2020-09-13 12:26:40")]
    [TestCase("QPGMR         1234 03.09.20 12:26:40 *STMF       lead", "File| lead|1234|2020-09-03 12:26:40")]
    [TestCase("QPGMR         8192 09/13/20 12:26:40 *DIR       sub/", "Directory|sub||2020-09-13 12:26:40")]
    [TestCase("QSYS         77824 20/09/13 12:26:40 *LIB       QGPL.LIB", "Directory|QGPL.LIB||")]
    [TestCase("QSYS         45056 09/13/20 12:26:40 *FILE      SRC.FILE", "File|SRC.FILE||2020-09-13 12:26:40")]
    [TestCase("QSYS                                 *MEM       SRC.FILE/A.MBR", "File|SRC.FILE/A.MBR||")]
    [TestCase("                                     *MEM       SRC.FILE/B.MBR", "File|SRC.FILE/B.MBR||")]
    [TestCase("QSYS         45056 09/13/20 12:26:40 *PGM       RUN.PGM", "Other|RUN.PGM||2020-09-13 12:26:40")]
    public void Os400(string line, string summary) => Assert.That(Entry(line).Summary(), Is.EqualTo(summary));

    [TestCase("A.TXT;1    3/9  13-SEP-2020 12:26:40  [STAFF,U]  (RWED,RWED,RE,)", "File|A.TXT||2020-09-13 12:26:40")]
    [TestCase("SUB.DIR;1    1   3-SEP-2020 12:26 [SYSTEM] (RWE,RWE,RE,E)", "Directory|SUB||2020-09-03 12:26")]
    [TestCase("a^_b.log;32767  3-Sep-2020 12:26:40.12", "File|a^_b.log||2020-09-03 12:26:40")]
    [TestCase("OLD.;2  7  3-SEP-1990", "File|OLD.||1990-09-03")]
    [TestCase("SECRET.DAT;1   %RMS-E-PRV, insufficient privilege", "File|SECRET.DAT||")]
    [TestCase("BIG.BCK;1  ******  3-SEP-2020 12:26 [A,B] (RE,RE,,)", "File|BIG.BCK||2020-09-03 12:26")]
    [TestCase("A.TXT;1  [STAFF]  14KB/16KB  3-SEP-2020 12:26", "File|A.TXT||2020-09-03 12:26")]
    [TestCase("A.TXT;1  3-SEP-2020 12:26  7/9  ANN  (RWED,,,)", "File|A.TXT||2020-09-03 12:26")]
    [TestCase("A.TXT;1  7  3-SEP-2020 12:26  [STAFF,A_LONG_OWN  (RWED,,,)", "File|A.TXT||2020-09-03 12:26")]
    [TestCase("[PUB.IN]A.TXT;1  7  3-SEP-2020 12:26", "File|A.TXT||2020-09-03 12:26")]
    [TestCase("A.TXT  7  3-SEP-2020 12:26 [A,B] (RWED,,,)", "File|A.TXT||2020-09-03 12:26")]
    [TestCase("SECRET.DAT;1   <%SYSTEM-F-NOPRIV, no>", "File|SECRET.DAT||")]
    public void Vms(string line, string summary) => Assert.That(Entry(line).Summary(), Is.EqualTo(summary));

    [Test]
    public void Vms_may_not_indent_the_details() => Assert.That(
        Entries("DKA0:[PUB]", "LONG.DAT;1", "12/16 3-SEP-2020 12:26", "7.DAT;1").Select(Listed.Summary),
        Is.EqualTo(["File|LONG.DAT||2020-09-03 12:26", "File|7.DAT||"]));

    [Test]
    public void Vms_may_say_that_a_folder_is_empty() =>
        Assert.That(Entries("DKA0:[PUB]", "*.*;*   %RMS-E-FNF, file not found"), Is.Empty);

    [TestCase("  1234      A          09-13-99   12:26  a b", "File|a b|1234|1999-09-13 12:26")]
    [TestCase("     0    H      DIR   09-13-120  12:26  DIR", "Directory|DIR||2020-09-13 12:26")]
    [TestCase("     7                 09-03-2020 12:26   lead", "File| lead|7|2020-09-03 12:26")]
    public void Os2(string line, string summary) => Assert.That(Entry(line).Summary(), Is.EqualTo(summary));

    [TestCase("-C--E-----FTP B ORDERS      501     1234 Sep 13 12:26 a b", "File|a b|1234|2020-09-13 12:26")]
    [TestCase("-AR--M-----TCP A ORDERS       12       9 Sep 13  2019 x", "File|x|9|2019-09-13")]
    public void Connect_Enterprise(string line, string summary) =>
        Assert.That((Entry(line).Summary(), Entry(line).Owner), Is.EqualTo((summary, "ORDERS")));

    [TestCase("PROFILE  EXEC     V   72   14   1 2020-09-13 12:26:40 DISK1", "File|PROFILE.EXEC||2020-09-13 12:26:40")]
    [TestCase("PAY      DATA     F   80  300   6  9/13/20 12:26:40 -", "File|PAY.DATA||2020-09-13 12:26:40")]
    [TestCase("TOOLS             DIR  -    -   - 2020-09-13 12:26:40 -", "Directory|TOOLS||2020-09-13 12:26:40")]
    public void Cms(string line, string summary) => Assert.That(Entry(line).Summary(), Is.EqualTo(summary));

    [Test]
    public void NonStop() => Assert.That(
        Entry("File  Code  EOF  Last Modification  Owner  RWEP", "PAY  101  77  3-Sep-20 12:26:40 20, 1 \"NUNU\"")
            .Summary(),
        Is.EqualTo("File|PAY|77|2020-09-03 12:26:40"));

    [Test]
    public void Vms_wraps_long_entries()
    {
        var entry = Entry(
            "Directory DISK$USER:[U]",
            "",
            "A_NAME_TOO_LONG_FOR_ITS_COLUMN.DAT;1",
            "                     3/9  13-SEP-2020 12:26:40  [STAFF,U]",
            "                     (RWED,RWED,RE,)",
            "Total of 1 file, 3/9 blocks.");
        Assert.That(
            (entry.Summary(), entry.Group, entry.Owner),
            Is.EqualTo(("File|A_NAME_TOO_LONG_FOR_ITS_COLUMN.DAT||2020-09-13 12:26:40", "STAFF", "U")));
    }

    [Test]
    public void Vms_does_not_swallow_a_strange_line_after_a_name() =>
        Assert.That(ListingParser.ParseList(["A.TXT;1", "   what"], Now).Unreadable, Is.EqualTo(["   what"]));

    [Test]
    public void Vms_keeps_the_newest_version() => Assert.That(
        Entries("A.TXT;9 1 2-SEP-2020", "B.TXT;1", "A.TXT;10 1 3-SEP-2020", "A.TXT;8 1 1-SEP-2020")
            .Select(Listed.Summary),
        Is.EqualTo(["File|A.TXT||2020-09-03", "File|B.TXT||"]));

    [TestCase("WORK01 3390   2020/09/13  1   15  FB      80 27920  PS  MY.DATA", "File|MY.DATA||")]
    [TestCase("WORK01 3390   2020/09/13  1   15  FB      80 27920  PO  SOURCE", "Directory|SOURCE||")]
    [TestCase("WORK01 3390   **NONE**    1+++++  U        0  6144 PO-E 'A.LOAD'", "Directory|A.LOAD||")]
    [TestCase("WORK01 3390                                        VSAM KEYED.DATA", "File|KEYED.DATA||")]
    [TestCase("                                                   VSAM KEYED", "File|KEYED||")]
    [TestCase("Migrated                                                OLD.DATA", "File|OLD.DATA||")]
    [TestCase("ARCIVE Not Direct Access Device                         ON.TAPE", "File|ON.TAPE||")]
    [TestCase("Pseudo Directory                                        PART", "Directory|PART||")]
    public void Mvs_data_sets(string line, string summary) => Assert.That(
        Entry("Volume Unit    Referred Ext Used Recfm Lrecl BlkSz Dsorg Dsname", line).Summary(), Is.EqualTo(summary));

    [Test]
    public void Mvs_members() => Assert.That(
        Entries(
            " Name     VV.MM   Created       Changed      Size  Init   Mod   Id",
            "PAY#1     01.03 2019/01/02 2020/09/13 12:26    11    11     0 ANN",
            "NOSTATS ")
            .Select(Listed.Summary),
        Is.EqualTo(["File|PAY#1||2020-09-13 12:26", "File|NOSTATS||"]));

    [Test]
    public void Mvs_programs() => Assert.That(
        Names(
            " Name      Size     TTR   Alias-of AC --------- Attributes --------- Amode Rmode",
            "PAYROLL   03DBD8   031506          00 FO             RN RU            31    ANY"),
        Is.EqualTo(["PAYROLL"]));

    [TestCase("09-13-20  12:26PM  5 f", true)]
    [TestCase("- [RWCEAFMS] admin 5 Sep 13  2019 f", true)]
    [TestCase("QPGMR 5 09/13/20 12:26:40 *STMF      f", true)]
    [TestCase("F.TXT;1 5 13-SEP-2020 12:26", true)]
    [TestCase("F 01.03 2019/01/02 2020/09/13 12:26 1 1 0 ANN", true)]
    [TestCase("+m1600000000,r,\tf", false)]
    public void Only_Eplf_gives_its_times_in_UTC(string line, bool isLocal) =>
        Assert.That(Entry(line).IsServerLocalTime, Is.EqualTo(isLocal));
}
