using System.IO.Abstractions.TestingHelpers;
using System.Text.RegularExpressions;
using Ftp.Platform.Files;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Startup;
using Ftp.Shell.Table;
using Ftp.Terminal;

namespace Ftp.Shell.Tests.Manual;

/// <summary>
/// Checks the text that is made from the program's tables. Under <c>make generated</c> it rewrites it.
/// </summary>
[NonParallelizable]
public sealed class GeneratedFileTests
{
    [Test]
    public void The_manual_has_every_flag() => Check("man/ftp.1", "flags", Mdoc.Of(Switches.All));

    [Test]
    public void The_manual_has_every_command() => Check("man/ftp.1", "commands", Mdoc.Of(Commands()));

    [Test]
    public void The_manual_has_every_option() =>
        Check("man/ftp.1", "options", Mdoc.Of(new OptionTable(new ShellSettings())));

    [Test]
    public void Bash_completes_every_flag() => Check("completions/ftp.bash", "flags", ShellWords.Bash(Switches.All));

    [Test]
    public void Zsh_completes_every_flag() => Check("completions/ftp.zsh", "flags", ShellWords.Zsh(Switches.All));

    private static CommandTable Commands()
    {
        var (table, settings) = (new CommandTable(), new ShellSettings());
        using var terminal = new UserTerminal();
        var printer = new Printer(Stream.Null, Stream.Null, settings);
        Wiring.Build(
            new Invocation(), settings,
            new ShellEnvironment(new Disk(new MockFileSystem()), _ => null, terminal, printer), table);
        return table;
    }

    private static void Check(string file, string part, IEnumerable<string> lines)
    {
        var path = Repository.PathOf(file);
        var region = new Regex($"(?<=Start of the generated {part}\\.\n)(.*\n)*?(?=.*End of the generated {part})");
        var fresh = string.Concat(lines.Select(line => line + "\n"));
        if (Environment.GetEnvironmentVariable("FTP_REGENERATE") is not null)
            File.WriteAllText(path, region.Replace(File.ReadAllText(path), _ => fresh, 1));

        Assert.That(region.Match(File.ReadAllText(path)).Value, Is.EqualTo(fresh), $"{file} is stale: make generated");
    }
}
