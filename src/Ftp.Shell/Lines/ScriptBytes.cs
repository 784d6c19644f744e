using Ftp.Control;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;

namespace Ftp.Shell.Lines;

/// <summary>Decides which words of a script that is not UTF-8 stay bytes: those for a server without UTF8.</summary>
internal static class ScriptBytes
{
    public static async Task ResolveAsync(Call call, Connection? connection)
    {
        // The line is read again by the command that it names.
        if (call.Command.Name is "proxy" or "$")
            return;
        if (!LegacyText.IsIn(call.Rest))
            return;
        // Tab puts the server's own bytes into a typed line.
        var forServer = call.Source.IsTyped ? text => text : await ForServerAsync(connection, call.Cancel);
        call.Recode(forServer);
        // FEAT has come between, and PASS must follow USER at once.
        if (!call.Source.IsTyped && call is { Command.Name: "quote", Arguments: [var verb, ..] }
            && verb.Equals("PASS", StringComparison.OrdinalIgnoreCase)
            && connection is FtpConnection { IsLoggedIn: false, User: { } user, Store.Options.Probe: true } ftp)
        {
            await ftp.SendAsync($"USER {user}", call.Cancel);
        }
    }

    /// <summary>The names of a list, as this server is to be sent them.</summary>
    public static async Task<IEnumerable<string>> ForServerAsync(
        List<string> names, Connection connection, CancellationToken cancel) =>
        names.Exists(LegacyText.IsIn) ? names.Select(await ForServerAsync(connection, cancel)) : names;

    // Turns a script's word into what this server is to be sent.
    private static async Task<Func<string, string>> ForServerAsync(Connection? connection, CancellationToken cancel)
    {
        if (connection is not FtpConnection ftp)
            return connection is null ? LegacyText.Decode : text => text;
        var options = ftp.Store.Options;
        // The server has not been asked yet when the password is due.
        var features = ftp.Commands.Features
            ?? (options.Probe ? new FtpFeatures(await ftp.SendAsync("FEAT", cancel)) : null);
        return text => LegacyText.ForServer(text, options.Encoding, features?.Contains("UTF8") == true);
    }
}
