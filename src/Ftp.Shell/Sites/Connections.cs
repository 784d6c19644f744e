using Ftp.Control;
using Ftp.Shell.Lines;
using Ftp.Shell.Table;
using Ftp.Transfers;
using Ftp.Transfers.Sessions;

namespace Ftp.Shell.Sites;

/// <summary>The shell's connection, and the second one that <c>proxy</c> opens.</summary>
internal sealed class Connections : IAsyncDisposable
{
    private readonly Dictionary<bool, (Session Session, Site Site)> open = [];

    public Session? First => Find(onProxy: false);

    public Session? Find(bool onProxy) => open.TryGetValue(onProxy, out var found) ? found.Session : null;

    /// <summary>What the user asked for, which behind a gate is not the session's host.</summary>
    public Site? SiteOf(bool onProxy) => open.TryGetValue(onProxy, out var found) ? found.Site : null;

    public Session Require(Call call) => Require(call.OnProxy);

    public Session Require(bool onProxy) =>
        Find(onProxy) ?? throw new PlainFailure(ExitCode.Connection, "Not connected.");

    public void Add(bool onProxy, Session session, Site site) => open[onProxy] = (session, site);

    /// <summary>
    /// Whether a refused login has left the user logged in. Many scripts log in again after .netrc has, and servers
    /// differ in what they make of that.
    /// </summary>
    public async Task<bool> IsStillLoggedInAsync(Call call, string? user) =>
        Require(call) is { Current.IsLoggedIn: true, State.Login: { } login } session
        && (user ?? login.User) == login.User
        && !(await session.SendAsync(Request.Of("PWD"), call.Cancel)).IsFailure;

    /// <summary>Returns the server's farewell, if it gives one.</summary>
    public async Task<FtpReply?> CloseAsync(bool onProxy) =>
        open.Remove(onProxy, out var found) ? await found.Session.CloseAsync() : null;

    /// <summary>
    /// Gives up a session whose server is out of reach, so that the rest of a script fails at once and not after a
    /// round of retries each. A person may want to try again, and keeps it.
    /// </summary>
    public void Notice(Exception failure, bool isScript)
    {
        if ((failure as FtpConnectionException ?? failure.InnerException) is not FtpConnectionException lost
            || !(lost.IsPermanent || (isScript && lost.NothingHappened)))
        {
            return;
        }
        foreach (var (onProxy, _) in open.Where(pair => pair.Value.Session.Current?.IsConnected != true).ToList())
            open.Remove(onProxy);
    }

    public async ValueTask DisposeAsync() => await Task.WhenAll(CloseAsync(onProxy: true), CloseAsync(onProxy: false));
}
