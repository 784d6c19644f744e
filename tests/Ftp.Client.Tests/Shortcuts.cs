using System.Text;

namespace Ftp.Client.Tests;

internal static class Shortcuts
{
    public static Task<FtpClient> LogInAsync(this ScriptedServer server, FtpOptions? options = null) =>
        LogInAsync(server.Host, server.Port, server.User, server.Password, options);

    public static Task<FtpClient> LogInAsync(this RealServer server, FtpOptions? options = null) =>
        LogInAsync(server.Host, server.Port, server.User, server.Password, options);

    public static async Task<byte[]> ReadBytesAsync(
        this FtpClient client, string path, FtpTransferOptions? options = null)
    {
        using var contents = new MemoryStream();
        await client.DownloadAsync(path, contents, options);
        return contents.ToArray();
    }

    public static async Task<string> ReadTextAsync(this FtpClient client, string path) =>
        Encoding.UTF8.GetString(await client.ReadBytesAsync(path));

    private static async Task<FtpClient> LogInAsync(
        string host, int port, string user, string password, FtpOptions? options)
    {
        var client = await FtpClient.ConnectAsync(host, port, options);
        await client.LoginAsync(user, password);
        return client;
    }
}
