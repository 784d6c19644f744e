namespace Ftp.Cli.Tests;

public class UserFoldersTests
{
    [TestCase(null, "/home/ada/.config/ftp/startup")]
    [TestCase("", "/home/ada/.config/ftp/startup")]
    [TestCase("relative", "/home/ada/.config/ftp/startup")]
    [TestCase("/settings", "/settings/ftp/startup")]
    public void Only_a_full_path_moves_the_configuration(string? value, string path) =>
        Assert.That(With("XDG_CONFIG_HOME", value).ConfigFile("startup"), Is.EqualTo(path));

    [TestCase("", "/home/ada/.netrc")]
    [TestCase("logins", "logins")]
    public void The_netrc_is_at_home_unless_it_is_named(string value, string path) =>
        Assert.That(With("NETRC", value).Netrc, Is.EqualTo(path));

    private static UserFolders With(string variable, string? value) =>
        new(name => name == "HOME" ? "/home/ada" : name == variable ? value : null);
}
