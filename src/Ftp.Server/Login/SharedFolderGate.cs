using System.Security.Cryptography;
using Ftp.Control;
using Ftp.Platform.Files;
using Ftp.Server.Config;
using Ftp.Server.Files;
using Ftp.Server.Listings;
using Ftp.Server.Native;
using Ftp.Server.Options;

namespace Ftp.Server.Login;

/// <summary>For --root: guests, or one named user, see one folder with the permissions of whoever started us.</summary>
internal sealed class SharedFolderGate(string folder, ServerOptions options) : IGate
{
    private const string PasswordVariable = "FTPD_PASSWORD", PassedOnVariable = "FTPD_PASSWORD_READ";

    public static FileTree OpenTree(string folder) =>
        SetupException.Attempt($"share {folder}", () => new FileTree(folder));

    /// <summary>Reads the password for all the processes to come. A pipe is read only the first time.</summary>
    public static void PassOnPassword(ServerOptions options)
    {
        if (options.ShareUser is null)
            return;
        var canReread = options.PasswordFile is { } file && FileStatus.At(file) is { Type: FileType.Regular };
        var password = canReread ? ReadPassword(options) : Password(options);
        Environment.SetEnvironmentVariable(PassedOnVariable, Convert.ToHexString(password));
    }

    public bool IsGuest(string name) => options.ShareUser is null && Visitor.IsGuestName(name);

    public void Screen(string name)
    {
        // Nobody should be asked for a real password that has no use here.
        if (options.ShareUser is null && !IsGuest(name))
            throw LoginRefusedException.GuestsOnly();
    }

    public Visitor Enter(string name, string? password)
    {
        if (options.ShareUser is { } user && !((password is null || IsRight(password)) && name == user))
            throw new LoginRefusedException("wrong name or password");
        var files = new UserFiles(OpenTree(folder));
        return new Visitor
        {
            Identity = options.ShareUser ?? password ?? "",
            IsGuest = IsGuest(name),
            Files = files,
            Folder = new WorkingFolder(files, "/", owner => owner == "" ? "/" : null),
            Owners = OwnerNames.Hidden(),
            RealRoot = Path.GetFullPath(folder),
        };
    }

    private bool IsRight(string password) =>
        CryptographicOperations.FixedTimeEquals(WireEncoding.Default.Encode(password), Password(options));

    private static byte[] Password(ServerOptions options) =>
        Environment.GetEnvironmentVariable(PassedOnVariable) is { } passedOn
            ? Convert.FromHexString(passedOn)
            : ReadPassword(options);

    private static byte[] ReadPassword(ServerOptions options)
    {
        var password = options.PasswordFile is { } file
            ? (ConfigText.Read(file) ?? throw new SetupException($"cannot read {file}: No such file or directory"))
                .FirstOrDefault("")
            : Environment.GetEnvironmentVariable(PasswordVariable)
                ?? throw new SetupException($"--user needs a password, from --password-file or ${PasswordVariable}");
        return password != ""
            ? WireEncoding.Default.Encode(password)
            : throw new SetupException($"the password in {options.PasswordFile ?? "$" + PasswordVariable} is empty");
    }
}
