using System.Text;
using System.Text.RegularExpressions;

namespace Ftp.Testing;

/// <summary>What a scripted server does about a command.</summary>
public delegate Task Handler(Talk talk);

/// <summary>How a scripted server treats the byte 0xFF in commands.</summary>
public enum TelnetRule
{
    /// <summary>Doubled or not, it is one 0xFF.</summary>
    Lenient,

    /// <summary>Unless doubled, it starts a Telnet command, which is dropped.</summary>
    Strict,

    /// <summary>It is a byte like any other.</summary>
    Raw,
}

/// <summary>
/// Describes an FTP server that behaves well, over files in memory and for the login u/p, except where it is told
/// otherwise. Where a reply is given as text, "\n" separates its lines.
/// </summary>
public sealed class Script
{
    private readonly List<(string Commands, Handler Handler)> rules = [], singleUse = [];

    private Script(Handler greeting) => Greeting = greeting;

    internal Handler Greeting { get; }

    internal MemoryTree Files { get; } = new();

    internal Dictionary<string, byte[]> Planted { get; } = [];

    internal List<string> Features { get; } =
        ["EPRT", "EPSV", "MDTM", "MFMT", "MLST type*;size*;modify*;", "REST STREAM", "SIZE", "UTF8"];

    internal string Home { get; private set; } = "/";

    internal Encoding Encoding { get; private set; } = Encoding.UTF8;

    internal TelnetRule Telnet { get; private set; }

    internal string LineEnd { get; private set; } = "\r\n";

    internal int? PacketSize { get; private set; }

    internal bool DropsPipelined { get; private set; }

    internal (int Count, string Refusal) Admission { get; private set; } = (int.MaxValue, "");

    internal Func<string, string?> Wording { get; private set; } = reply => reply;

    internal Func<string, string> Naming { get; private set; } = name => name;

    internal Func<Node, string> LongLine { get; private set; } = ListingVerbs.UnixLine;

    internal Func<Node, string> FactsLine { get; private set; } = ListingVerbs.FactsLine;

    internal Func<Talk, IEnumerable<string>, IEnumerable<string>> Editing { get; private set; } = (_, lines) => lines;

    public static Script Greets(string reply = "220 Ready") => new(talk => talk.SayAsync(reply));

    public static Script Greets(Handler greeting) => new(greeting);

    public ScriptedServer Start() => new(this);

    public Script With(string name, byte[] content, DateTimeOffset? modified = null) =>
        Having(() => Files.Write(name, content, modified));

    public Script With(string name, string text, DateTimeOffset? modified = null) =>
        Having(() => Files.Write(name, text, modified));

    public Script With(IReadOnlyDictionary<string, byte[]> files) =>
        files.Aggregate(this, (script, file) => script.With(file.Key, file.Value));

    public Script WithFolder(string name) => Having(() => Files.MakeFolder(name));

    public Script WithLink(string name, string target) => Having(() => Files.MakeLink(name, target));

    public Script WithDevice(string name) => Having(() => Files.MakeDevice(name));

    /// <summary>The home folder also lists this name, which no real folder could hold, and RETR serves it.</summary>
    public Script Plants(string name, byte[] content) => Having(() => Planted[name] = content);

    public Script StartsIn(string folder) => WithFolder(folder).Having(() => Home = $"/{folder.Trim('/')}");

    /// <summary>
    /// Handles these commands: a verb, a whole line, several of those between bars, or "*" for all. The last rule that
    /// fits is used.
    /// </summary>
    public Script On(string commands, Handler handler) => Having(() => rules.Add((commands, handler)));

    public Script On(string commands, string reply) => On(commands, talk => talk.SayAsync(reply));

    /// <summary>A rule that is used once over all connections. Such rules come first, in the order given.</summary>
    public Script Once(string commands, Handler handler) => Having(() => singleUse.Add((commands, handler)));

    public Script Once(string commands, string reply) => Once(commands, talk => talk.SayAsync(reply));

    /// <summary>These verbs are unknown, and FEAT does not offer them.</summary>
    public Script Without(params string[] verbs)
    {
        Features.RemoveAll(feature => verbs.Contains(feature.Split(' ')[0]));
        return On(string.Join('|', verbs), UsualVerbs.Unknown);
    }

    /// <summary>Adds lines to the answer to FEAT.</summary>
    public Script Offers(params string[] features) => Having(() => Features.AddRange(features));

    /// <summary>Changes each reply on its way out. Null swallows it.</summary>
    public Script Rewords(Func<string, string?> change)
    {
        var before = Wording;
        return Having(() => Wording = reply => before(reply) is { } text ? change(text) : null);
    }

    /// <summary>Says this, or nothing for null, in place of each reply with the code.</summary>
    public Script InsteadOf(int code, string? reply) =>
        Rewords(usual => usual.StartsWith($"{code}", StringComparison.Ordinal) ? reply : usual);

    /// <summary>Sends replies in packets of this size.</summary>
    public Script Dribbles(int bytes = 1) => Having(() => PacketSize = bytes);

    /// <summary>For replies and listings alike.</summary>
    public Script EndsLinesWith(string end) => Having(() => LineEnd = end);

    /// <summary>The encoding on the wire, UTF-8 unless set. With Latin-1 a name can hold any byte.</summary>
    public Script Speaks(Encoding encoding) => Having(() => Encoding = encoding);

    public Script TreatsIac(TelnetRule rule) => Having(() => Telnet = rule);

    /// <summary>Of commands that arrive together, all but the first are lost.</summary>
    public Script ReadsFirstLineOnly() => Having(() => DropsPipelined = true);

    /// <summary>Turns away connections beyond this many at a time.</summary>
    public Script Admits(int connections, string refusal = "421 Too many connections") =>
        Having(() => Admission = (connections, refusal));

    /// <summary>Changes each name from the client before it is looked up, to ignore case for example.</summary>
    public Script MapsNames(Func<string, string> map) => Having(() => Naming = map);

    /// <summary>The form of a line of LIST and STAT.</summary>
    public Script Lists(Func<Node, string> line) => Having(() => LongLine = line);

    /// <summary>The form of a line of MLSD and MLST.</summary>
    public Script ListsFacts(Func<Node, string> line) => Having(() => FactsLine = line);

    /// <summary>Changes the lines of each LIST, NLST, MLSD and STAT as a whole.</summary>
    public Script EditsListings(Func<Talk, IEnumerable<string>, IEnumerable<string>> edit) =>
        Having(() => Editing = edit);

    internal Handler? TakeHandler(string verb, string argument)
    {
        // A rule names a temporary file without the tag that is new in each run.
        var untagged = Regex.Replace(argument, @"\.[0-9a-f]+(-[0-9a-f]+){3}(?=\.ftp-)", "");
        string[] fitting = ["*", verb, $"{verb} {untagged}"];
        bool Fits((string Commands, Handler) rule) =>
            fitting.Contains(rule.Commands) || rule.Commands.Split('|').Any(fitting.Contains);
        lock (singleUse)
        {
            var index = singleUse.FindIndex(Fits);
            if (index < 0)
                return rules.FindLast(Fits).Handler;
            var handler = singleUse[index].Handler;
            singleUse.RemoveAt(index);
            return handler;
        }
    }

    private Script Having(Action change)
    {
        change();
        return this;
    }
}
