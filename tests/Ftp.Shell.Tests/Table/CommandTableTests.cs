using Ftp.Shell.Table;

namespace Ftp.Shell.Tests.Table;

public class CommandTableTests
{
    // What each client prints for "help".
    private static readonly Dictionary<string, string> Clients = new()
    {
        ["tnftp"] = """
            ! $ ? account append ascii bell binary bye case cd cdup chmod close cr debug delete dir disconnect edit epsv
            epsv4 epsv6 exit features fget form ftp gate get glob hash help idle image lcd less lpage lpwd ls macdef
            mdelete mdir mget mkdir mls mlsd mlst mode modtime more mput mreget msend newer nlist nmap ntrans open page
            passive pdir pls pmlsd preserve progress prompt proxy put pwd quit quote rate rcvbuf recv reget remopts
            rename reset restart rhelp rmdir rstatus runique send sendport set site size sndbuf status struct sunique
            system tenex throttle trace type umask unset usage user verbose xferbuf
            """,
        ["inetutils"] = """
            ! $ ? account append ascii bell binary bye case cd cdup chmod close cr debug delete dir disconnect epsv4
            form get glob hash help idle image ipany ipv4 ipv6 lcd lpwd ls macdef mdelete mdir mget mkdir mls mode
            modtime mput newer nlist nmap ntrans open passive prompt proxy put pwd quit quote recv reget rename reset
            restart rhelp rmdir rstatus runique send sendport site size status struct sunique system tenex trace type
            umask user verbose
            """,
        ["netkit"] = """
            ! $ ? account append ascii bell binary bye case cd cdup chmod close cr debug delete dir disconnect exit form
            get glob hash help idle image ipany ipv4 ipv6 lcd ls macdef mdelete mdir mget mkdir mls mode modtime mput
            newer nlist nmap ntrans open passive prompt proxy put pwd qc quit quote recv reget rename reset restart
            rhelp rmdir rstatus runique send sendport site size status struct sunique system tenex tick trace type umask
            user verbose
            """,
    };

    private static CommandTable Table => RealTable.Commands;

    private static IEnumerable<Command> All => Table.Groups.SelectMany(group => group.Commands);

    // The clients disagree about the last two words of inetutils: "e" is netkit's exit, and tnftp has an epsv.
    // "rm" was short for rmdir. It is a command of its own, which still removes an empty folder.
    [TestCase("tnftp", "rm")]
    [TestCase("netkit", "rm")]
    [TestCase("inetutils", "e", "epsv", "rm")]
    public void Every_abbreviation_of_a_classic_client_keeps_its_meaning(string client, params string[] lost)
    {
        var names = Clients[client].Split(' ', '\n');
        var changed =
            from name in names
            from length in Enumerable.Range(1, name.Length)
            let prefix = name[..length]
            where prefix == name || names.Count(other => other.StartsWith(prefix, StringComparison.Ordinal)) == 1
            where Table.Find(prefix)?.Names.Contains(name) != true
            select prefix;

        Assert.That(changed, Is.EqualTo(lost));
    }

    [TestCase("GET", "get")]
    [TestCase("Bin", "binary")]
    [TestCase("sou", "source")]
    [TestCase("re", null)]
    [TestCase("", null)]
    public void A_word_finds_its_command(string word, string? name) =>
        Assert.That(Table.Find(word)?.Name, Is.EqualTo(name));

    [TestCase("re", false, "?Ambiguous command.")]
    [TestCase("hunter2", false, "?Invalid command.")]
    [TestCase("ip", true, "?Ambiguous command. It could be: ipany, ipv4, ipv6")]
    [TestCase("gte", true, "?Invalid command. Did you mean get?")]
    [TestCase("move", true, "?Invalid command. Did you mean mv?")]
    public void Only_a_person_is_given_hints(string word, bool isTyped, string message) =>
        Assert.That(new UnknownCommand(Table, word, isTyped).Message, Is.EqualTo(message));

    [Test]
    public void Any_word_finds_nothing_or_a_command_that_starts_with_it() =>
        Keystrokes.Of("m", "r", "e", "p", "g").ForAll(word => Assert.That(
            Table.Find(word)?.Names ?? [word], Has.Some.StartsWith(word).IgnoreCase));

    [Test]
    public void Every_command_with_a_required_argument_has_an_example() => Assert.That(
        All.Where(command => command is { Arguments: [{ IsOptional: false }, ..], Example: null })
            .Select(command => command.Name),
        Is.Empty);

    [Test]
    public void Every_example_is_a_right_use_of_its_command()
    {
        foreach (var command in All.Where(command => command.Example is not null))
        {
            var call = RealTable.Bind(command.Example!);
            call.RefuseSurplus();
            Assert.That(call.Command.Name, Is.EqualTo(command.Name));
        }
    }
}
