namespace Ftp.Sync.Arguments;

/// <summary>The answers to -?, -h and --version.</summary>
internal static class Help
{
    public const string Short = $"""
        {Usage}
        'ftpx -h' explains the options.
        """;

    public const string Long = $"""
        {Usage}

        Moves each named file to the side where it is older or missing.

        For the whole run; the value follows the letter with no blank:
          -Lpath       the local folder
          -Rpath       the remote folder
          -Hhost:port  the server, a bookmark or a URL; with none, local files are
                       only listed and renamed
          -Uuser       the user; else the one in ~/.netrc, else anonymous
          -Ppass       the password; else FTP_PASSWORD, ~/.netrc or the terminal
          -Tbias       minutes by which the server's clock is ahead of UTC
          -Jcount      use up to this many connections
          -z option    TLS as in ftp: secure, implicit, nossl, CAfile=FILE, pin=SHA256
          -V           say more; up to -VVVV

        For the files that follow; the first of each group is the default:
          -2 -0 -p -g  both ways, neither, put only, get only
          -n -t        leave the local date, or take the server's after a put
          -a -b        text, binary
          -i -s -r     ignore case, respect it, or rename local files to small letters

        Files:
          '*.html'     * and ? match on both sides; quote them from the shell
          @list        more arguments; a line that starts with # is a comment
          --a  -@a     the files -a and @a

        Output, with the server on the right:
          >>  <<       was put, was got
          >!  !<       would be put or got, if the options allowed it
          ==           has the same date on both sides
        """;

    private const string Usage = """
        usage: ftpx [-Lpath] [-Rpath] [-Hhost[:port]] [-Uuser] [-Ppass] [-Tbias]
                    [-Jcount] [-z option] [[-20pgntabisrV] [-]file | @list]...
        """;

    public static string Version => $"ftpx {typeof(Help).Assembly.GetName().Version!.ToString(3)}";
}
