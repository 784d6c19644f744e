using CsCheck;
using Ftp.Platform.Descriptors;
using Ftp.Server.Connections;
using Ftp.Server.Logging;
using Ftp.Server.Login;
using Ftp.Server.Native;
using Ftp.Server.Options;
using Ftp.Server.Separation;

namespace Ftp.Server.Tests;

/// <summary>The privileged part, with the test in the place of its login process.</summary>
public sealed class MonitorTests : IDisposable
{
    private static readonly LoginRequest Ann = new(LoginStep.Name, "ann", false, null);

    private readonly (int Ours, int Theirs) ends = MessageSocket.Pair();
    private readonly List<LoginRequest> heard = [];

    private MessageSocket Channel => new(ends.Ours);

    private LoginMonitor Monitor =>
        new(new MessageSocket(ends.Theirs), new DescriptorWatch(-1), Deadline.After(TimeSpan.FromSeconds(30)));

    public void Dispose()
    {
        Descriptor.Close(ends.Ours);
        Descriptor.Close(ends.Theirs);
    }

    private static IEnumerable<TestCaseData> BadRequests()
    {
        var sound = LoginProtocol.Encode(Ann);
        yield return Case(new byte[MessageSocket.MostBytes + 1], "longer than 65536 bytes");
        yield return Case(LoginProtocol.Encode(Ann with { Text = new string('x', 8193) }), "text is too long");
        yield return Case(sound[..^1], "cut short");
        yield return Case([0xFF, 0xFF, 0xFF, 0x7F, 1], "field is cut");
        yield return Case([0xFF, 0xFF, 0xFF, 0xFF], "is cut short");
        yield return Case([.. sound, 0], "left over");
        yield return Case(LoginProtocol.Encode(Ann with { Step = (LoginStep)2 }), "number is out of range");
        yield return Case(LoginProtocol.Encode(Ann with { Text = "root\0ann" }), "NUL");
        yield return Case(LoginProtocol.Encode(Ann with { Text = "ann\nroot" }), "line break");
        yield return Case(LoginProtocol.Encode(Ann with { Certificate = new([], "", []) }), "without TLS");
        var manyFields = new MessageWriter().Number(0).Text("ann").Flag(true).Flag(true).Text("").Text("");
        yield return Case(manyFields.Number(int.MaxValue).ToArray(), "out of range");

        static TestCaseData Case(byte[] message, string complaint) =>
            new TestCaseData(message, complaint).SetArgDisplayNames(complaint);
    }

    [TestCaseSource(nameof(BadRequests))]
    public void A_bad_request_ends_the_session_before_anything_is_checked(byte[] message, string complaint)
    {
        Assert.That(Channel.TrySend(message));
        Assert.That(() => Monitor.AwaitLogin(Refuse),
            Throws.TypeOf<InvalidDataException>().With.Message.Contains(complaint));
        Assert.That(heard, Is.Empty);
    }

    [Test]
    public void A_damaged_request_is_refused_or_read_exactly()
    {
        var sound = LoginProtocol.Encode(new LoginRequest(
            LoginStep.Name, "ann", true, new([1, 2, 3], "/CN=ann", [("CN", "ann")])));
        Gen.Select(Gen.Int[0, sound.Length - 1], Gen.Byte, Gen.Int[sound.Length - 2, sound.Length]).ForAll(damage =>
        {
            var (place, value, length) = damage;
            var message = sound.Select((old, i) => i == place ? value : old).Take(length).ToArray();
            try
            {
                Assert.That(LoginProtocol.Encode(LoginProtocol.DecodeRequest(message)), Is.EqualTo(message));
            }
            catch (InvalidDataException)
            {
                Assert.That(message, Is.Not.EqualTo(sound));
            }
        }, cases: 3000);
    }

    [Test]
    public void A_login_process_that_reads_no_answers_cannot_hold_the_monitor()
    {
        Channel.TrySend(LoginProtocol.Encode(Ann));
        Assert.That(Monitor.AwaitLogin(request =>
        {
            Assert.That(Channel.TrySend(LoginProtocol.Encode(Ann)));
            return Refuse(request);
        }), Is.Null);
    }

    [Test]
    public void A_handover_needs_a_socket()
    {
        Channel.TrySend(new Handover([], "", "", null).Encode());
        Assert.That(() => Monitor.AwaitHandover(), Throws.TypeOf<InvalidDataException>());
    }

    [Test]
    public void The_monitor_keeps_the_order_of_the_steps_and_the_count_of_failures_itself()
    {
        using var root = new Scratch();
        var options = CommandLine.Parse(["--root", root.Path, "--max-login-attempts", "1"]);
        using var log = new EventLog(options);
        using var authenticator = new Authenticator(
            options, new SharedFolderGate(root.Path, options), System.Net.IPAddress.Loopback, log);
        var password = Ann with { Step = LoginStep.Password };
        foreach (var request in (LoginRequest[])[password, Ann, Ann with { Text = "ftp" }, password])
            Channel.TrySend(LoginProtocol.Encode(request));
        Assert.That(Monitor.AwaitLogin(authenticator.Answer), Is.Null);
        Assert.That((NextCode(), NextCode(), Channel.HasMessage), Is.EqualTo((503, 421, false)));

        int NextCode() => LoginProtocol.DecodeReply(Channel.Receive()!).Code;
    }

    private Reply Refuse(LoginRequest request)
    {
        heard.Add(request);
        return new Reply(530, "No.");
    }
}
