using System.Text.RegularExpressions;

namespace Ftp.Server.Tests;

public class DemoTests
{
    [TestCase("get hello.txt -\nput notes.txt docs/n\nget docs/n -\n", 0, "Hello from ftpd.\nA file to upload.\n")]
    [TestCase("get missing\n", 2, "missing")]
    public void The_demo_runs_a_piped_script_and_leaves_nothing_behind(string script, int status, string output)
    {
        using var home = new Scratch();
        // The programs count as up to date, so that no test replaces them while others run them.
        var result = Run.Program("make", "-s", "-o", "dist/ftp", "-o", "dist/ftpd", "demo").In(Repository.Root)
            .Env("HOME", home.Path).Env("TMPDIR", home.Path).Env("MAKEFLAGS", null).Input(script).Wait();
        Assert.That(result.Status, Is.EqualTo(status), result.ToString());
        Assert.That(result.Out + result.Error, Does.Contain(output));
        Assert.That(Directory.GetFileSystemEntries(home.Path), Is.Empty);
        var port = int.Parse(Regex.Match(result.Out, @"ftp://127\.0\.0\.1:(\d+)/").Groups[1].Value);
        Assert.That(Listeners(port), Is.Empty);
    }

    private static string Listeners(int port) => Run.Program("ss", "-Hltn", $"src 127.0.0.1:{port}").Wait().Check().Out;
}
