using Ftp.Control;
using Ftp.Shell.Table;
using Ftp.Transfers.Sessions;

namespace Ftp.Shell.Lines;

/// <summary>Decides which words of a script that is not UTF-8 stay bytes: those for a server without UTF8.</summary>
internal static class ScriptBytes
{
    public static async Task ResolveAsync(Call call, Session? session)
    {
        // The line is read again by the command that it names.
        if (call.Command.Name is "proxy" or "$")
            return;
        if (!LegacyText.IsIn(call.Rest))
            return;
        // Tab puts the server's own bytes into a typed line.
        var forServer = call.Source.IsTyped ? text => text : await ForServerAsync(session, call.Cancel);
        call.Recode(forServer);
    }

    /// <summary>Turns a script's word into what this server is to be sent.</summary>
    public static async Task<Func<string, string>> ForServerAsync(Session? session, CancellationToken cancel)
    {
        if (session?.Current is not { } client)
            return LegacyText.Decode;
        var options = session.Settings.Options;
        // The server has not been asked yet when the password is due.
        var features = options.Probe && session.Habits.Features is null
            ? new FtpFeatures(await session.SendAsync(Request.Of("FEAT"), cancel))
            : client.Features;
        return text => LegacyText.ForServer(text, options.Encoding, features.Contains("UTF8"));
    }
}
