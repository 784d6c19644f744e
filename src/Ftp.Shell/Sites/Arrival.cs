using Ftp.Control;
using Ftp.Shell.Lines;
using Ftp.Shell.Macros;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;

namespace Ftp.Shell.Sites;

/// <summary>
/// The whole of <c>open</c>: connect, log in, run the init macro, and go to a folder. And of <c>close</c>.
/// </summary>
internal sealed class Arrival(
    Connections connections, Opening opening, ShellSettings settings, MacroTable macros, Interpreter interpreter,
    Printer printer)
{
    /// <summary>Whether there is a connection on which nobody has so much as tried to log in.</summary>
    public bool HasSkippedLogin => connections.First is { State.Login: null } && !opening.HasTriedLogin;

    public async Task OpenAsync(Site site, bool onProxy, CancellationToken cancel)
    {
        await opening.ConnectAsync(site, onProxy, cancel);
        var logsIn = settings.AutoLogin || settings.Anonymous || site.User is not null || site.DefaultsToAnonymous;
        if (logsIn && await opening.AutoLoginAsync(site, onProxy, cancel))
            await interpreter.RunNestedAsync(new ListedLines(Macro.Expand(macros["init"], ["init"])), cancel);
    }

    /// <summary>
    /// If a folder cannot be entered the connection is closed, so that nothing happens in the wrong one.
    /// </summary>
    public async Task EnterAsync(IEnumerable<string> folders, bool onProxy, CancellationToken cancel)
    {
        foreach (var folder in folders)
        {
            var reply = await connections.Require(onProxy).SendAsync(Request.Of("CWD", folder), cancel);
            if (reply.IsFailure)
            {
                await connections.CloseAsync(onProxy);
                throw Transfers.Trees.RemoteFolders.Naming(folder, new FtpRefusedException(reply));
            }
            printer.Reply(reply);
        }
    }

    public async Task CloseAsync(bool onProxy)
    {
        if (await connections.CloseAsync(onProxy) is { IsFailure: false } farewell)
            printer.Reply(farewell);
        if (!onProxy)
            macros.Clear();
    }
}
