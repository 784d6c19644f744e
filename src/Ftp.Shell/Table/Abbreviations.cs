namespace Ftp.Shell.Table;

/// <summary>
/// The commands that each classic client has. A prefix that is unique in one of them keeps that meaning here, however
/// many commands are added. These lists are history: never add to them.
/// </summary>
internal static class Abbreviations
{
    private const string Common =
        "! $ ? account append ascii bell binary bye case cd cdup chmod close cr debug delete dir disconnect form get "
        + "glob hash help idle image lcd ls macdef mdelete mdir mget mkdir mls mode modtime mput newer nlist nmap "
        + "ntrans open passive prompt proxy put pwd quit quote recv reget rename reset restart rhelp rmdir rstatus "
        + "runique send sendport site size status struct sunique system tenex trace type umask user verbose";

    // Only "e" means two things: exit to netkit, and epsv4 to inetutils. The first in this list wins.
    private static readonly string[][] Dialects = Array.ConvertAll(
    [
        "exit ipany ipv4 ipv6 qc tick",
        "epsv4 ipany ipv4 ipv6 lpwd",
        "edit epsv epsv4 epsv6 exit features fget ftp gate less lpage lpwd mlsd mlst more mreget msend page pdir pls "
            + "pmlsd preserve progress rate rcvbuf remopts set sndbuf throttle unset usage xferbuf",
    ], (string own) => $"{Common} {own}".Split(' '));

    public static bool IsClassic(string name) => Dialects.Any(dialect => dialect.Contains(name));

    /// <summary>The name that a prefix stands for in a classic client, if it does in one.</summary>
    public static string? Expand(string prefix) => Dialects
        .Select(dialect => Array.FindAll(dialect, name => name.StartsWith(prefix, StringComparison.Ordinal)))
        .FirstOrDefault(matches => matches.Length == 1)?[0];
}
