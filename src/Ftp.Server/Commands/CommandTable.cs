using Ftp.Control;
using Ftp.Server.Connections;
using static Ftp.Server.Login.Rights;
using Rights = Ftp.Server.Login.Rights;

namespace Ftp.Server.Commands;

/// <summary>
/// Every request, once. Dispatch, the access checks and HELP read these rows; a test holds ftpd(8) to them.
/// </summary>
internal static class CommandTable
{
    private const Rights LoggedIn = Rights.Login;

    public static IReadOnlyList<Command> Requests { get; } =
    [
        new("HOST", "name", None, "Name the host that you called.", (s, a) => s.Login.Host(a)),
        new("USER", "name", None, "Say who you are.", (s, a) => s.Login.User(a)),
        new("PASS", "[password]", None, "Give the password.", (s, a) => s.Login.Password(a)),
        new("ACCT", "[account]", None, "Ignored.", (_, _) => new Reply(202, "No account is needed.")),
        new("QUIT", "", None, "End the session.",
            (_, _) => throw new SessionEndedException("QUIT", new(221, "Goodbye."))),
        new("AUTH", "TLS|SSL", None, "Start TLS.", (s, a) => s.Security.Authenticate(a)),
        new("PBSZ", "0", None, "Set the protection buffer size.", (s, a) => s.Security.SetBufferSize(a)),
        new("PROT", "C|P", None, "Send data in the clear or through TLS.", (s, a) => s.Security.Protect(a)),

        new("NOOP", "", None, "Do nothing.", (_, _) => new Reply(200, "Nothing done.")),
        new("SYST", "", None, "Name the kind of system.", (_, _) => new Reply(215, "UNIX Type: L8")),
        new("FEAT", "", None, "List the extensions.", (s, _) => s.Information.Features(s.Login.Visitor)),
        new("OPTS", "UTF8|MLST|HASH [value]", None, "Set up an extension.", (s, a) => s.Information.SetOption(a)),
        new("HELP", "[command]", None, "Explain the commands.", (_, a) => InformationCommands.Help(Requests!, a)),
        new("STAT", "[path]", LoggedIn, "Show the session's state, or list a path.",
            (s, a) => a == "" ? s.Status.Describe() : s.User.Listings.Status(a)),

        new("TYPE", "A|I", LoggedIn, "Send text or bytes.", (s, a) => s.Data.SetType(a)),
        new("MODE", "S", LoggedIn, "Set the transfer mode.", (_, a) => DataCommands.Only("S", "mode", a)),
        new("STRU", "F", LoggedIn, "Set the file structure.", (_, a) => DataCommands.Only("F", "structure", a)),
        new("ALLO", "size", LoggedIn, "Ignored.", (_, _) => new Reply(202, "No space needs to be reserved.")),
        new("REST", "offset", LoggedIn, "Start the next transfer at an offset.", (s, a) => s.Data.Restart(a)),
        new("PORT", "h,h,h,h,p,p", LoggedIn, "Have the server connect.", (s, a) => s.Data.Port(a)),
        new("LPRT", "af,n,h...,2,p,p", LoggedIn, "PORT with a long address.", (s, a) => s.Data.LongPort(a)),
        new("EPRT", "|af|host|port|", LoggedIn, "PORT for IPv4 or IPv6.", (s, a) => s.Data.ExtendedPort(a)),
        new("PASV", "", LoggedIn, "Have the server listen.", (s, _) => s.Data.Passive()),
        new("LPSV", "", LoggedIn, "PASV with a long address.", (s, _) => s.Data.LongPassive()),
        new("EPSV", "[1|2|ALL]", LoggedIn, "PASV for IPv4 or IPv6.", (s, a) => s.Data.ExtendedPassive(a)),
        new("ABOR", "", LoggedIn, "Stop a transfer.", (s, _) => s.Data.Abort()),

        new("RETR", "path", Download, "Download a file.", (s, a) => s.User.Transfers.Retrieve(a)),
        new("STOR", "path", Upload, "Upload a file.", (s, a) => s.User.Transfers.Store(a)),
        new("STOU", "[path]", Upload, "Upload under an unused name.", (s, a) => s.User.Transfers.StoreUnique(a)),
        new("APPE", "path", Upload, "Add to the end of a file.", (s, a) => s.User.Transfers.Append(a)),
        new("LIST", "[-options] [path]", LoggedIn, "List files in full.", (s, a) => s.User.Listings.List(a)),
        new("NLST", "[-options] [path]", LoggedIn, "List names.", (s, a) => s.User.Listings.Names(a)),
        new("MLSD", "[path]", LoggedIn, "List a folder for programs.", (s, a) => s.User.Listings.FolderFacts(a)),
        new("MLST", "[path]", LoggedIn, "Describe one file for programs.", (s, a) => s.User.Listings.FileFacts(a)),

        new("PWD XPWD", "", LoggedIn, "Show the working folder.", (s, _) => s.User.Folders.Show()),
        new("CWD XCWD", "[path]", LoggedIn, "Change the working folder.", (s, a) => s.User.Folders.Change(a)),
        new("CDUP XCUP", "", LoggedIn, "Go up one folder.", (s, _) => s.User.Folders.Change("..")),
        new("SIZE", "path", LoggedIn, "Show a file's size.", (s, a) => s.User.Queries.Size(a)),
        new("MDTM", "path", LoggedIn, "Show when a file was changed.", (s, a) => s.User.Queries.Modified(a)),
        new("HASH", "path", Download, "Show a file's checksum.", (s, a) => s.User.Queries.Hash(a)),

        new("MKD XMKD", "path", MakeFolder, "Make a folder.", (s, a) => s.User.Changes.MakeFolder(a)),
        new("RMD XRMD", "path", Modify, "Remove an empty folder.", (s, a) => s.User.Changes.RemoveFolder(a)),
        new("DELE", "path", Modify, "Delete a file.", (s, a) => s.User.Changes.Delete(a)),
        new("RNFR", "path", Modify, "Choose what to rename.", (s, a) => s.User.Changes.RenameFrom(a)),
        new("RNTO", "path", Modify, "Give it its new name.", (s, a) => s.User.Changes.RenameTo(a)),
        new("MFMT", "time path", Modify, "Set when a file was changed.", (s, a) => s.User.Changes.SetModified(a)),
        new("SITE", "command", Site, "See SITE HELP.", (s, a) => Command.Run(SiteRequests!, Request.Parse(a), s)),

        new("REIN SMNT MAIL MLFL MRCP MRSQ MSAM MSND MSOM ADAT CCC CONF ENC MIC", "", None, "Not implemented.", null),
    ];

    public static IReadOnlyList<Command> SiteRequests { get; } =
    [
        new("UMASK", "[mask]", Site, "Show or set the umask.", (s, a) => s.User.Site.Umask(a)),
        new("IDLE", "[seconds]", Site, "Show or set the idle limit.", (s, a) => s.User.Site.Idle(a)),
        new("CHMOD", "mode path", Modify, "Set a file's permissions.", (s, a) => s.User.Changes.SetPermissions(a)),
        new("MD5", "path", Download, "Show a file's MD5 checksum.", (s, a) => s.User.Queries.Md5(a)),
        new("HELP", "[command]", Site, "Explain these.", (_, a) => InformationCommands.Help(SiteRequests!, a)),
    ];
}
