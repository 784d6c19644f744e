namespace Ftp.Testing;

/// <summary>The Debian packages that scripts/install-test-tools unpacks.</summary>
public static class Tools
{
    /// <summary>Where a file of those packages is, such as <c>usr/sbin/vsftpd</c>.</summary>
    public static string PathOf(string name)
    {
        var path = $"/tmp/ftp-test-tools-{Posix.UserId()}/{name}";
        return Path.Exists(path) ? path : throw new IOException($"{path} is missing: run scripts/install-test-tools");
    }
}
