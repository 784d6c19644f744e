using System.Text.RegularExpressions;

namespace Ftp.Shell.Settings;

/// <summary>
/// A mode as chmod(1) takes it, such as u+x,go-w. It is worked out here, because SFTP carries only numbers, and vsftpd
/// reads any letters as 000.
/// </summary>
internal sealed partial class SymbolicMode
{
    private const int Everyone = 0b111_111_111, Execute = 0b001_001_001, OthersWrite = 0b000_010_010;
    private const int SetUser = 0x800, SetGroup = 0x400, Sticky = 0x200;

    private readonly string text;

    private SymbolicMode(string text) => this.text = text;

    /// <summary>Null if the text is no such mode.</summary>
    public static SymbolicMode? Parse(string text) => text.Split(',').All(Clause().IsMatch) ? new(text) : null;

    public UnixFileMode ApplyTo(UnixFileMode old, bool isFolder)
    {
        var mode = (int)old;
        foreach (var clause in text.Split(',').Select(clause => Clause().Match(clause)))
        {
            var people = clause.Groups["who"].Value;
            var affected = people == "" ? BitsOf('a') : people.Aggregate(0, (bits, who) => bits | BitsOf(who));
            // The server's umask is unknown, so the usual one stands in.
            var allowed = people == "" ? affected & ~OthersWrite : affected;
            foreach (var change in clause.Groups["change"].Captures.Select(capture => capture.Value))
            {
                var isRunnable = isFolder || (mode & Execute) != 0;
                var bits = change[1..].Aggregate(0, (all, right) => all | BitsOf(right, isRunnable)) & allowed;
                mode = change[0] switch { '+' => mode | bits, '-' => mode & ~bits, _ => (mode & ~affected) | bits };
            }
        }
        return (UnixFileMode)mode;
    }

    private static int BitsOf(char who) => who switch
    {
        'u' => 0b111_000_000 | SetUser,
        'g' => 0b000_111_000 | SetGroup,
        'o' => 0b000_000_111 | Sticky,
        _ => Everyone | SetUser | SetGroup | Sticky,
    };

    private static int BitsOf(char right, bool isRunnable) => right switch
    {
        'r' => Execute << 2,
        'w' => Execute << 1,
        'x' => Execute,
        'X' => isRunnable ? Execute : 0,
        's' => SetUser | SetGroup,
        _ => Sticky,
    };

    [GeneratedRegex(@"\A(?<who>[ugoa]*)(?<change>[-+=][rwxXst]*)+\z")]
    private static partial Regex Clause();
}
