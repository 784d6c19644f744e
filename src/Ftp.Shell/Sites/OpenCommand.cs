using Ftp.Cli.Sites;
using Ftp.Shell.Lines;
using Ftp.Shell.Macros;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Transfers;

namespace Ftp.Shell.Sites;

/// <summary>
/// The whole of <c>open</c>: connect, log in, run the init macro, and go to a folder. And of <c>close</c>.
/// </summary>
internal sealed class OpenCommand(
    Connections connections, Opening opening, ShellSettings settings, MacroTable macros, Interpreter interpreter,
    Printer printer)
{
    /// <summary>Whether there is a connection on which nobody has so much as tried to log in.</summary>
    public bool HasSkippedLogin => connections.First is { User: null } && !opening.HasTriedLogin;

    public async Task OpenAsync(Site site, bool onProxy, CancellationToken cancel)
    {
        if (!onProxy)
            (settings.Type, settings.ProtectData) = (null, true);
        site = opening.WithScriptedLogin(site, cancel);
        var connection = await opening.ConnectAsync(site, cancel);
        connections.Add(onProxy, connection);
        if (!settings.AutoLogin && !settings.Anonymous && site.User is null && !site.IsFromUrl)
            return;
        var entry = await opening.AutoLoginAsync(connection, cancel);
        await EnterBookmarkAsync(onProxy, cancel);
        if (onProxy)
            return;
        foreach (var (name, body) in entry?.Macros ?? [])
            macros[name] = body;
        if (connection.IsLoggedIn && macros.TryGetValue("init", out var init))
            await interpreter.RunNestedAsync(new ListedLines(Macro.Expand(init, ["init"])), cancel);
    }

    /// <summary>A connection of its own to a URL's folder, which the caller closes. No macro runs.</summary>
    public async Task<Connection> OpenApartAsync(FtpUrl url, CancellationToken cancel)
    {
        var connection = await opening.ConnectAsync(opening.Resolve(url.Site), cancel);
        try
        {
            await opening.AutoLoginAsync(connection, cancel);
            if (connection.AwaitsBookmarkFolder)
                await EnterAsync(connection, connection.Site.Bookmark!.Place.Steps, cancel);
            return connection;
        }
        catch
        {
            await connection.CloseAsync();
            throw;
        }
    }

    /// <summary>Enters a bookmark's folder after the first login.</summary>
    public async Task EnterBookmarkAsync(bool onProxy, CancellationToken cancel)
    {
        if (connections.Find(onProxy) is not { AwaitsBookmarkFolder: true, IsLoggedIn: true } connection)
            return;
        connection.AwaitsBookmarkFolder = false;
        await EnterAsync(connection.Site.Bookmark!.Place.Steps, onProxy, cancel);
    }

    /// <summary>
    /// If a folder cannot be entered the connection is closed, so that nothing happens in the wrong one.
    /// </summary>
    public async Task EnterAsync(IEnumerable<string> folders, bool onProxy, CancellationToken cancel)
    {
        try
        {
            await EnterAsync(connections.Require(onProxy), folders, cancel);
        }
        catch (StoreException)
        {
            await connections.CloseAsync(onProxy);
            throw;
        }
    }

    public async Task CloseAsync(bool onProxy)
    {
        if (await connections.CloseAsync(onProxy) is { } farewell)
            printer.Reply(farewell);
        if (!onProxy)
            macros.Clear();
    }

    private async Task EnterAsync(Connection connection, IEnumerable<string> folders, CancellationToken cancel)
    {
        foreach (var folder in folders)
        {
            try
            {
                printer.Reply(await connection.ChangeFolderAsync(folder, cancel));
            }
            catch (StoreException refusal) when (refusal.Kind != StoreError.ConnectionLost)
            {
                throw refusal.At(folder);
            }
        }
    }
}
