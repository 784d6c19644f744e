using Ftp.Platform.Accounts;
using Ftp.Server.Config;
using Ftp.Server.Files;

namespace Ftp.Server.Listings;

/// <summary>The names that a listing shows for owners and groups, or their numbers where they have none.</summary>
internal sealed class OwnerNames(Func<uint, string?> findUser, Func<uint, string?> findGroup)
{
    private readonly Dictionary<uint, string> users = [], groups = [];

    public static OwnerNames OfSystem() => new(UserDatabase.UserName, UserDatabase.GroupName);

    /// <summary>A shared folder says nothing about the machine's accounts.</summary>
    public static OwnerNames Hidden() => new(_ => "ftp", _ => "ftp");

    /// <summary>From the passwd and group files inside a chroot. They are read as text, never through libc.</summary>
    public static OwnerNames Inside(UserFiles files) =>
        new(Table(files.ReadSmallFile("/etc/passwd")), Table(files.ReadSmallFile("/etc/group")));

    public string User(uint id) => Name(id, users, findUser);

    public string Group(uint id) => Name(id, groups, findGroup);

    // A space would shift the columns that clients count on.
    private static string Name(uint id, Dictionary<uint, string> known, Func<uint, string?> find) =>
        known.TryGetValue(id, out var name) ? name : known[id] = find(id)?.Replace(' ', '_') ?? $"{id}";

    private static Func<uint, string?> Table(byte[] file)
    {
        Dictionary<uint, string> names = [];
        foreach (var line in ConfigText.Lines(file))
        {
            if (line.Split(':') is [{ Length: > 0 } name, _, var number, ..] && uint.TryParse(number, out var id))
                names.TryAdd(id, name);
        }
        return names.GetValueOrDefault;
    }
}
