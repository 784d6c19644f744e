using Ftp.Control;

namespace Ftp.Store;

/// <summary>What has been said to a server that a new connection must say again to be in the same place.</summary>
internal sealed class SessionState
{
    private static readonly string[] LeaveNoTrace =
    [
        "NOOP", "PWD", "XPWD", "SYST", "FEAT", "HELP", "STAT", "SIZE", "MDTM", "MLST", "MFMT", "HASH", "XMD5", "XCRC",
        "XSHA256", "MKD", "XMKD", "RMD", "XRMD", "DELE", "RNFR", "RNTO", "TYPE", "ALLO", "ABOR", "QUIT", "PASV", "EPSV",
        "PBSZ", "PROT", "SITE CHMOD", "SITE HELP", "SITE UTIME", "SITE MD5",
    ];

    public FtpLogin? Login { get; private set; }

    /// <summary>Changes of folder and settings since the login, in order.</summary>
    public List<Request> Replay { get; private init; } = [];

    /// <summary>A command that may have set state which we do not understand, and so must not repeat.</summary>
    public Request? Opaque { get; private set; }

    /// <summary>Whether the user has set anything by hand, understood or not.</summary>
    public bool HasSettings => Opaque is not null || Replay.Exists(request => !IsMove(request));

    /// <summary>Whether CCC is to follow the login.</summary>
    public bool ClearsControl { get; private set; }

    public int Moves => Replay.Count(IsMove);

    public SessionState Copy() =>
        new() { Login = Login, Replay = [.. Replay], Opaque = Opaque, ClearsControl = ClearsControl };

    public void LoggedIn(FtpLogin? login)
    {
        (Login, Opaque) = (login, null);
        Replay.Clear();
    }

    /// <summary>The working folder is known by its full name, so the steps that led there no longer matter.</summary>
    public void ArrivedAt(string folder)
    {
        Replay.RemoveAll(IsMove);
        Replay.Add(Request.Of("CWD", folder));
    }

    /// <summary>Notes a command that the server did not refuse.</summary>
    public void Note(Request request)
    {
        var name = request.Verb == "SITE" ? $"SITE {request.Argument.Split(' ')[0].ToUpperInvariant()}" : request.Verb;
        switch (name)
        {
            // Through a gateway, a script logs in twice. One login would not get a new connection as far.
            case "USER" when Login is { Password: not null }:
                LoggedIn(new FtpLogin(request.Argument));
                Opaque = request;
                break;
            case "USER":
                LoggedIn(new FtpLogin(request.Argument));
                break;
            case "PASS" when Login is not null:
                Login.Password = request.Argument;
                break;
            case "ACCT" when Login is not null:
                Login.Account = request.Argument;
                break;
            case "CCC":
                ClearsControl = true;
                break;
            case "REIN":
                LoggedIn(null);
                break;
            case "CWD" when request.Argument.StartsWith('/'):
                ArrivedAt(request.Argument);
                break;
            case "CWD" or "XCWD" or "CDUP" or "XCUP" or "OPTS" or "SITE UMASK" or "SITE IDLE":
                Replay.Add(request);
                break;
            case var other when !LeaveNoTrace.Contains(other):
                Opaque = request;
                break;
        }
    }

    public static bool IsMove(Request request) => request.Verb is "CWD" or "XCWD" or "CDUP" or "XCUP";
}
