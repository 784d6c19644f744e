using System.Text;
using CsCheck;
using Ftp.Server.Commands;

namespace Ftp.Server.Tests;

public class ArbitraryInputTests
{
    private static readonly Gen<string> Bytes = Gen.Byte.Array[0, 40].Select(Encoding.Latin1.GetString);

    private static readonly Gen<string> Fragment = AnyOf(
        "", " ", "/", "..", ".", "~", "*", "?", "[", "]", "[!", "{", "}", ",", "\\", "\"", "|", ";", "-", "-l", "-R",
        "f", "d", "d/g", "loop", "0", "1", "777", "-1", "99999999999999999999", "9223372036854775807", "A", "ALL",
        "00010101000000 ", "99991231235959 ", "20200230000000 ", "|1|", "|2|::1%", "1,2,3", "MLST ", "HASH ", "%s%n",
        "\u00FF", "\u00FF\u00FF", "\u00ED\u00A0\u0080", "\u00C3", "\0", "\r", new string('x', 300));

    private static readonly Gen<string> Argument =
        Gen.Frequency((9, Fragment), (1, Bytes)).Array[0, 5].Select(parts => string.Concat(parts));

    // QUIT and a short SITE IDLE would rightly end the session.
    private static readonly Gen<string> Verb = AnyOf([
        .. CommandTable.Requests.Select(row => row.Verbs[0]).Except(["QUIT"]),
        "SITE CHMOD", "SITE MD5", "SITE HELP", "SITE IDLE 9999",
    ]);

    [Test]
    public void The_requests_read_do_not_depend_on_where_the_reads_fall()
    {
        var stream = Gen.OneOf(Bytes, Fragment, Verb, Gen.Const("\r\n")).Array[0, 60].Select(p => string.Concat(p));
        Gen.Select(stream, Gen.Int[1, 20]).ForAll(input =>
        {
            var (text, size) = input;
            var whole = Read(text, int.MaxValue);
            Assert.That(whole, Has.Count.EqualTo(text.Count('\n')));
            Assert.That(Read(text, size), Is.EqualTo(whole));
        }, cases: 2000);

        static List<string?> Read(string text, int size)
        {
            var reader = new Connections.CommandReader();
            foreach (var piece in Encoding.Latin1.GetBytes(text).Chunk(size))
                reader.Add(piece);
            return [.. Enumerable.Range(0, reader.Count).Select(_ => reader.Take()?.Line)];
        }
    }

    // No data connection can come of this: PORT is refused after EPSV ALL, and each line is followed by an ABOR.
    [Test]
    public void Each_line_gets_one_reply_and_the_session_lives_on()
    {
        using var root = new Scratch();
        root.Write("f", "a\nb\n");
        root.Write("d/g", "");
        root.MakeLink("loop", "loop");
        using var server = Ftpd.Share(root, "--write");
        using var guest = server.Guest().Expect("EPSV ALL", "200");
        var lines = Gen.Select(Gen.Frequency((20, Verb), (1, Bytes)), Argument, (verb, rest) => $"{verb} {rest}")
            .Where(line => !line.Contains('\n') && !line.Contains("\u00FF\u00FB") && !line.Contains("\u00FF\u00FD"));
        lines.ForAll(line =>
        {
            var reply = guest.Say($"EPSV\r\n{line}\r\nABOR");
            Assert.That(reply, Does.StartWith("229"));
            reply = guest.Hear();
            if (reply.StartsWith("150", StringComparison.Ordinal))
                guest.ExpectNext("426");
            else
                Assert.That(reply, Does.Match(@"^[2-5]\d\d[ -]").And.Not.StartWith("421"));
            guest.ExpectNext("226 ABOR");
        }, cases: 2000);
        Assert.That(server.Log, Is.Empty);
    }

    [Test]
    public void Noise_before_the_login_ends_in_no_fault([Values("", "AUTH TLS")] string first)
    {
        using var root = new Scratch();
        using var server = Ftpd.Share(root, Ftpd.Tls);
        for (var seed = 0; seed < 10; seed++)
        {
            using var caller = server.Call().Expect(first, first == "" ? "500" : "234");
            caller.Socket.Send(Noise.Bytes(4000, seed));
            Assert.That(caller.HangUp(), Does.Not.Match("(?m)^(421|2..) "));
        }
        Assert.That(server.Log, Does.Not.Contain("internal error"));
        server.Guest().Dispose();
    }

    private static Gen<string> AnyOf(params string[] texts) => Gen.Int[0, texts.Length - 1].Select(i => texts[i]);
}
