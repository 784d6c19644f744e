using System.Net.Sockets;
using Ftp.Control;
using Ftp.Platform;
using Ftp.Server.Commands;
using Ftp.Server.Config;
using Ftp.Server.Connections;
using Ftp.Server.Files;
using Ftp.Server.Listings;
using Ftp.Server.Logging;
using Ftp.Server.Login;
using Ftp.Server.Options;
using Ftp.Server.Transfers;

namespace Ftp.Server.Sessions;

/// <summary>
/// One conversation: reads a request, finds its row in the table, runs the handler and sends one reply.
/// </summary>
internal sealed class Session : IDisposable
{
    private readonly ServerOptions options;
    private readonly ControlChannel control;
    private readonly EventLog log;
    private readonly SessionTls tls;
    private readonly DataChannel data;
    private readonly TransferLog transferLog;
    private readonly FactFormat facts = new();
    private readonly Checksums checksums = new();
    private UserCommands? user;

    public Session(ServerOptions options, VirtualHost host, ControlChannel control, EventLog log)
    {
        (this.options, this.control, this.log) = (options, control, log);
        var remoteHost = control.Remote.ToString();
        tls = new SessionTls(options.Tls, control, log);
        data = new DataChannel(options, control, tls);
        transferLog = new TransferLog(options, host.TransferLog, remoteHost, log);
        IGate gate = options.SharedFolder is { } folder
            ? new SharedFolderGate(folder, options)
            : new SystemGate(options, host, remoteHost, log);
        Login = new LoginCommands(options, gate, control, tls, log);
        Security = new SecurityCommands(options.Tls, control, tls, Login, log);
        Data = new DataCommands(options, data, control.Local);
        Information = new InformationCommands(options, facts, checksums);
        Status = new StatusCommand(control, data, Login);
    }

    public LoginCommands Login { get; }

    public SecurityCommands Security { get; }

    public DataCommands Data { get; }

    public InformationCommands Information { get; }

    public StatusCommand Status { get; }

    /// <summary>The handlers that work on files, which exist only once someone has logged in.</summary>
    public UserCommands User => user ??= HandlersFor(Login.Visitor ?? throw Command.LoginNeeded());

    public Rights Rights => Login.Visitor is { } visitor ? RightsPolicy.For(options, visitor.IsGuest) : Rights.None;

    /// <summary>Talks until the session ends, and returns why it did.</summary>
    public SessionEndedException Run(Reply greeting)
    {
        try
        {
            control.Send(greeting);
            while (true)
            {
                if (Answer(control.Read()) is { } reply)
                    control.Conclude(reply);
            }
        }
        catch (SessionEndedException end)
        {
            return end;
        }
    }

    public void Dispose()
    {
        data.Dispose();
        Login.Visitor?.Dispose();
        transferLog.Dispose();
        tls.Dispose();
    }

    private Reply? Answer(Request? request)
    {
        if (request?.Verb != "RNTO")
            user?.Changes.ForgetRename();
        if (request is null)
            return new Reply(501, "A command cannot hold a CR or a NUL.");
        try
        {
            return Command.Run(CommandTable.Requests, request, this);
        }
        catch (RefusalException refusal)
        {
            return refusal.Reply;
        }
        catch (SocketException failure)
        {
            return new Reply(426, $"Data connection: {failure.Message}.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            var code = failure.HResult switch
            {
                Errno.DiskFull => 452,
                Errno.OverQuota or Errno.TooLarge => 552,
                Errno.DeviceFailed or Errno.TooManyOpenFiles => 451,
                _ => 550,
            };
            return new Reply(code, $"{(request.Argument == "" ? "." : request.Argument)}: {Errno.Describe(failure)}.");
        }
        finally
        {
            if (request.MovesData)
                data.Reset();
        }
    }

    private UserCommands HandlersFor(Visitor visitor) => new(
        new FolderCommands(visitor.Folder),
        new QueryCommands(visitor, data, checksums),
        new ChangeCommands(visitor, log),
        new ListingCommands(visitor, data, facts),
        new TransferCommands(visitor, Rights.HasFlag(Rights.Modify), options, data, transferLog),
        new SiteCommands(options, control));
}

/// <summary>The handlers of a session that has logged in.</summary>
internal sealed record UserCommands(
    FolderCommands Folders, QueryCommands Queries, ChangeCommands Changes, ListingCommands Listings,
    TransferCommands Transfers, SiteCommands Site);
