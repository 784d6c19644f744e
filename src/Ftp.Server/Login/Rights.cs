using Ftp.Server.Options;

namespace Ftp.Server.Login;

/// <summary>What a session may ask for. The file system's permissions apply on top.</summary>
[Flags]
internal enum Rights
{
    None = 0,
    Login = 1,
    Download = 2,
    Upload = 4,
    MakeFolder = 8,

    /// <summary>To overwrite, extend, rename, delete or otherwise change what exists.</summary>
    Modify = 16,
    Site = 32,
    Write = Upload | MakeFolder | Modify,
    All = Login | Download | Write | Site,
}

/// <summary>Works out rights from the command line.</summary>
internal static class RightsPolicy
{
    public static Rights For(ServerOptions options, bool isGuest)
    {
        var shares = options.SharedFolder is not null;
        var rights = Rights.All;
        if (options.IsReadOnly || (shares && !options.ShareIsWritable))
            rights &= ~Rights.Write;
        if (options.IsWriteOnly || (isGuest && options.GuestsDownloadNothing))
            rights &= ~Rights.Download;
        if (isGuest && options.GuestsMakeNoFolders)
            rights &= ~Rights.MakeFolder;
        // Whoever shares a folder with --write means all of it.
        if (isGuest && !shares)
            rights &= ~(options.GuestsMayModify ? Rights.Site : Rights.Site | Rights.Modify);
        return rights;
    }
}
