using System.IO.Abstractions;
using System.IO.Abstractions.TestingHelpers;
using System.Text;
using CsCheck;
using Ftp.Cli.Trust;
using Ftp.Platform.Files;

namespace Ftp.Cli.Tests.Trust;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class KnownCertificatesTests : IDisposable
{
    // Users have files like this one. It must open in every version to come, so never change it.
    private const string VersionOne = """
        ftp-certificates 1
        # The NAS in the cellar.
        nas.example 21 0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef seen

        ftp.example.org 990 1111111111111111111111111111111111111111111111111111111111111111 verified
        2001:db8::1 2121 2222222222222222222222222222222222222222222222222222222222222222 trusted

        """;

    private static readonly string Print = new('a', 64);

    private readonly Scratch scratch = new();

    private KnownCertificates Store => new(new Disk(new FileSystem()), scratch.PathOf("state/certificates"));

    public void Dispose() => scratch.Dispose();

    [TestCase("", "\n")]
    [TestCase("\uFEFF", "\r\n")]
    public void A_file_of_version_1_opens(string start, string lineEnd)
    {
        scratch.Write("state/certificates", start + VersionOne.ReplaceLineEndings(lineEnd));

        KnownCertificate[] expected =
        [
            new("nas.example", 21, string.Concat(Enumerable.Repeat("0123456789abcdef", 4)), TrustLevel.Seen),
            new("ftp.example.org", 990, new string('1', 64), TrustLevel.Verified),
            new("2001:db8::1", 2121, new string('2', 64), TrustLevel.Trusted),
        ];
        Assert.That(Store.All(), Is.EqualTo(expected));
    }

    [TestCase("NAS.example.", 21, true)]
    [TestCase("nas.example", 990, false)]
    [TestCase("nas", 21, false)]
    public void An_entry_is_for_one_host_and_port(string host, int port, bool isFound)
    {
        scratch.Write("state/certificates", VersionOne);

        Assert.That(Store.Find(host, port) is not null, Is.EqualTo(isFound));
    }

    [Test]
    public void An_update_keeps_the_other_lines_with_their_comments()
    {
        scratch.Write("state/certificates", VersionOne);

        Add("new");

        Assert.That(scratch.ReadText("state/certificates"), Is.EqualTo($"{VersionOne}new 21 {Print} seen\n"));
    }

    [Test]
    public void A_new_file_is_private_and_takes_no_notice_of_a_half_written_one()
    {
        scratch.Write("state/certificates.new", "ftp-cert");

        Add("new");

        Assert.That(File.GetUnixFileMode(Store.Path!), Is.EqualTo(UnixFileMode.UserRead | UnixFileMode.UserWrite));
        Assert.That(scratch.Snapshot("state").Keys, Is.EqualTo(["certificates", "certificates.lock"]));
    }

    [TestCase("ftp-certificates 3\n", ":1: ")]
    [TestCase("ftp-certificates 1\n\nhost 21 abc seen\n", ":3: ")]
    public void A_file_that_is_not_understood_is_not_written_over(string text, string place)
    {
        scratch.Write("state/certificates", text);

        Assert.That(() => Add("new"), Throws.TypeOf<Failure>().With.Message.Contains(place));
        Assert.That(scratch.ReadText("state/certificates"), Is.EqualTo(text));
    }

    [TestCase("two words")]
    [TestCase("two\nlines")]
    [TestCase("#comment")]
    public void A_name_that_would_damage_the_file_is_refused(string host)
    {
        Assert.That(() => Add(host), Throws.TypeOf<Failure>());
        Assert.That(Store.All(), Is.Empty);
    }

    [Test]
    public void Writers_take_turns()
    {
        var hosts = Enumerable.Range(0, 8).Select(number => $"host{number}").ToList();
        var writers = hosts.ConvertAll(host => Task.Factory.StartNew(() => Add(host), TaskCreationOptions.LongRunning));

        Task.WaitAll(writers);

        Assert.That(Store.All().Select(known => known.Host), Is.EquivalentTo(hosts));
    }

    [Test]
    public void Damage_is_refused_with_its_line_or_leaves_only_sound_entries() =>
        Gen.Select(Gen.Int[0, VersionOne.Length], Gen.Byte.Array[1, 6]).ForAll(damage =>
        {
            var (bytes, at) = (Encoding.UTF8.GetBytes(VersionOne), damage.Item1);
            var files = new MockFileSystem();
            files.AddFile("/certificates", new MockFileData([.. bytes[..at], .. damage.Item2, .. bytes[at..]]));
            try
            {
                var prints = new KnownCertificates(new Disk(files), "/certificates").All()
                    .Select(known => known.Fingerprint);
                Assert.That(prints, Is.All.Match("^[0-9a-f]{64}$"));
            }
            catch (Failure failure)
            {
                Assert.That(failure.Message, Does.Match("^/certificates:[0-9]+: "));
            }
        });

    private void Add(string host) => Store.Update(host, 21, _ => new(host, 21, Print, TrustLevel.Seen));
}
