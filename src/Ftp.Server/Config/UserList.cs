namespace Ftp.Server.Config;

/// <summary>
/// The format of ftpusers and ftpchroot: on each line a user, @group, or a lone @ for everyone, and then perhaps more.
/// </summary>
internal sealed class UserList(IEnumerable<string>? lines)
{
    public static UserList Read(string path) => new(ConfigText.Read(path));

    /// <summary>The rest of the first line that covers the user, which may be empty. Null if none does.</summary>
    public string? Find(string user, Func<string, bool> isInGroup) => ConfigText.Entries(lines)
        .Select(line => ConfigText.Words(line.Text, most: 2))
        .Where(words => words[0] is ['@', .. var group] ? group == "" || isInGroup(group) : words[0] == user)
        .Select(words => words.ElementAtOrDefault(1) ?? "")
        .FirstOrDefault();
}
