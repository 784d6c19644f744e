using System.Runtime.InteropServices;
using Ftp.Platform.Accounts;

namespace Ftp.Server.Native;

/// <summary>The steps by which a process of root's becomes a user's. libc applies each to every thread.</summary>
internal static partial class Privileges
{
    private const int SetDumpable = 4;

    /// <summary>Takes on an account's supplementary groups. Anyone but root keeps the ones they have.</summary>
    public static void JoinGroups(UserAccount account)
    {
        if (geteuid() != 0)
            return;
        var groups = UserDatabase.Groups(account);
        Require(setgroups(groups.Length, groups), "setgroups");
    }

    public static void LeaveGroups() => Require(setgroups(0, []), "setgroups");

    /// <summary>Makes a deleted folder the root. Nobody can ever put anything into that.</summary>
    public static void EnterEmptyRoot()
    {
        var folder = Directory.CreateTempSubdirectory("ftpd-");
        Require(chdir(folder.FullName), $"chdir to {folder}");
        folder.Delete();
        ChangeRoot(".");
    }

    public static void ChangeRoot(string folder)
    {
        Require(chroot(folder), $"chroot to {folder}");
        Require(chdir("/"), $"chdir to {folder}");
    }

    /// <summary>Sets the real, effective and saved ids, so that there is no way back.</summary>
    public static void Become(UserAccount account)
    {
        Require(setresgid(account.GroupId, account.GroupId, account.GroupId), $"setgid to {account.GroupId}");
        Require(setresuid(account.Id, account.Id, account.Id), $"setuid to {account.Id}");
        if (account.Id != 0 && setresuid(0, 0, 0) == 0)
            throw new IOException("root could be regained after setuid");
    }

    /// <summary>Closes this process's memory, which holds keys and passwords, to /proc and to core dumps.</summary>
    public static void HideMemory() => Require(prctl(SetDumpable, 0, 0, 0, 0), "prctl");

    public static void SetUmask(int mask) => _ = umask(mask);

    private static void Require(int result, string step)
    {
        if (result != 0)
            throw new IOException($"{step} failed: {Marshal.GetLastPInvokeErrorMessage()}");
    }

    [LibraryImport("libc")]
    private static partial uint geteuid();

    [LibraryImport("libc", SetLastError = true)]
    private static partial int setgroups(nint count, ReadOnlySpan<uint> groups);

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int chroot(string path);

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int chdir(string path);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int setresgid(uint real, uint effective, uint saved);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int setresuid(uint real, uint effective, uint saved);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int prctl(int option, nint second, nint third, nint fourth, nint fifth);

    [LibraryImport("libc")]
    private static partial int umask(int mask);
}
