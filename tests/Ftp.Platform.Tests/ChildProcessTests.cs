using Ftp.Platform.Processes;

namespace Ftp.Platform.Tests;

[TestFixture(nameof(SpawnedProcess))]
[TestFixture(nameof(PortableProcess))]
public class ChildProcessTests(string twin)
{
    [Test]
    public void Arguments_arrive_as_they_are()
    {
        var child = Start(ChildPipe.FromOutput, "printf", "[%s]", "a b", "", "$HOME;*", "é\"");
        Assert.That((Output(child), child.Wait()), Is.EqualTo(("[a b][][$HOME;*][é\"]", 0)));
    }

    [Test]
    public void Waiting_ends_the_input_of_the_child()
    {
        using var scratch = new Scratch();
        var bytes = Noise.Bytes(300_000);
        var child = Start(ChildPipe.ToInput, "sh", "-c", "cat >\"$0\"", scratch.PathOf("copy"));
        child.Pipe.Write(bytes);
        Assert.That(child.Wait(), Is.Zero);
        Assert.That(scratch.Read("copy"), Is.EqualTo(bytes));
    }

    [TestCase("exit 7", 7)]
    [TestCase("kill -KILL $$", 128 + 9)]
    public void The_status_tells_how_it_ended(string script, int status) =>
        Assert.That(Start(ChildPipe.None, "sh", "-c", script).Wait(), Is.EqualTo(status));

    [Test]
    public void A_child_can_be_ended()
    {
        var child = Start(ChildPipe.None, "sleep", "600");
        child.Terminate();
        Assert.That(child.Wait(), Is.GreaterThan(128));
    }

    [Test]
    public void A_missing_program_is_a_failure_with_its_cause() => Assert.That(
        () => Start(ChildPipe.FromOutput, "no-such-program"),
        Throws.TypeOf<IOException>().With.Message.EqualTo("No such file or directory"));

    [Test]
    public void Writing_to_a_child_that_has_gone_fails()
    {
        var child = Start(ChildPipe.ToInput, "true");
        Assert.That(() => child.Pipe.Write(new byte[4 << 20]), Throws.InstanceOf<IOException>());
        Assert.That(child.Wait(), Is.Zero);
    }

    internal static string Output(ChildProcess child) => new StreamReader(child.Pipe).ReadToEnd();

    private ChildProcess Start(ChildPipe pipe, params string[] command) =>
        twin == nameof(SpawnedProcess) ? new SpawnedProcess(command, pipe) : new PortableProcess(command, pipe);
}

public class ShellChildTests
{
    [Test]
    public void A_child_dies_quietly_of_a_closed_pipe() =>
        Assert.That(LocalShell.Start("exec yes", ChildPipe.FromOutput).Wait(), Is.EqualTo(128 + 13));

    [Test]
    public void Arguments_are_never_read_as_shell_text()
    {
        var child = LocalShell.Start("printf %s \"$1\"", ChildPipe.FromOutput, "$(echo ran); `x`");
        Assert.That((ChildProcessTests.Output(child), child.Wait()), Is.EqualTo(("$(echo ran); `x`", 0)));
    }
}
