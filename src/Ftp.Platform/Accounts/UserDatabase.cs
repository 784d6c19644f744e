using System.Runtime.InteropServices;

namespace Ftp.Platform.Accounts;

/// <summary>A record of the user database.</summary>
internal sealed record UserAccount(string Name, uint Id, uint GroupId, string Home, string Shell);

/// <summary>
/// Users, groups and shells as libc finds them. Not for use after chroot, where libc would load its modules from the
/// new root. One thread only: the answers lie in libc's own buffers.
/// </summary>
internal static unsafe partial class UserDatabase
{
    public static UserAccount? Find(string name) => OperatingSystem.IsLinux() ? Account(getpwnam(name)) : null;

    public static string? UserName(uint id) => Account(getpwuid(id))?.Name;

    public static string? GroupName(uint id) => getgrgid(id) is var group && group != null ? Text(group->Name) : null;

    /// <summary>All the groups of an account, its primary one included.</summary>
    public static uint[] Groups(UserAccount account)
    {
        for (var count = 32; ;)
        {
            var groups = new uint[count];
            if (getgrouplist(account.Name, account.GroupId, groups, ref count) >= 0)
                return groups[..count];
        }
    }

    public static bool IsInGroup(UserAccount account, string groupName)
    {
        var group = getgrnam(groupName);
        if (group == null)
            return false;
        var id = group->Id;
        return Groups(account).Contains(id);
    }

    public static List<string> Shells()
    {
        List<string> shells = [];
        for (nint shell; (shell = getusershell()) != 0;)
            shells.Add(Text(shell));
        endusershell();
        return shells;
    }

    private static UserAccount? Account(Passwd* user) =>
        user == null ? null : new(Text(user->Name), user->Id, user->GroupId, Text(user->Home), Text(user->Shell));

    private static string Text(nint text) => Marshal.PtrToStringUTF8(text) ?? "";

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Passwd(
        nint Name, nint Password, uint Id, uint GroupId, nint Comment, nint Home, nint Shell);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Group(nint Name, nint Password, uint Id, nint Members);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial Passwd* getpwnam(string name);

    [LibraryImport("libc")]
    private static partial Passwd* getpwuid(uint id);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial Group* getgrnam(string name);

    [LibraryImport("libc")]
    private static partial Group* getgrgid(uint id);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int getgrouplist(string user, uint group, Span<uint> groups, ref int count);

    [LibraryImport("libc")]
    private static partial nint getusershell();

    [LibraryImport("libc")]
    private static partial void endusershell();
}
