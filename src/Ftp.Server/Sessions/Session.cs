using System.Net.Sockets;
using Ftp.Control;
using Ftp.Platform;
using Ftp.Server.Commands;
using Ftp.Server.Connections;
using Ftp.Server.Files;
using Ftp.Server.Listings;
using Ftp.Server.Logging;
using Ftp.Server.Login;
using Ftp.Server.Options;
using Ftp.Server.Separation;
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
    private readonly IAuthenticator authenticator;
    private readonly TransferLog? transferLog;
    private readonly FactFormat facts = new();
    private readonly Checksums checksums = new();
    private UserCommands? user;

    /// <summary>The login process, in which nobody ever logs in, has no resources to give.</summary>
    public Session(ServerOptions options, ControlChannel control, SessionTls tls, IAuthenticator authenticator,
        SessionResources? resources, EventLog log)
    {
        (this.options, this.control, this.tls, this.log) = (options, control, tls, log);
        this.authenticator = authenticator;
        data = new DataChannel(options, control, tls);
        transferLog = resources?.TransferLog;
        Login = new LoginCommands(authenticator, control, tls);
        Security = new SecurityCommands(options.Tls, control, tls, Login, log);
        Data = new DataCommands(options, data, control.Local, resources?.AdvertisedAddress);
        Information = new InformationCommands(options, facts, checksums);
        Status = new StatusCommand(control, data, tls, Login);
    }

    public LoginCommands Login { get; }

    public SecurityCommands Security { get; }

    public DataCommands Data { get; }

    public InformationCommands Information { get; }

    public StatusCommand Status { get; }

    /// <summary>The handlers that work on files, which exist only once someone has logged in.</summary>
    public UserCommands User => user ??= HandlersFor(Login.Visitor ?? throw Command.LoginNeeded());

    public Rights Rights => Login.Visitor is { } visitor ? RightsPolicy.For(options, visitor.IsGuest) : Rights.None;

    /// <summary>Talks until the session ends, logs out, and returns the last reply if there is one to send.</summary>
    public Reply? Run(Reply greeting)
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
            // The logout is complete before the client hears the last reply.
            authenticator.Dispose();
            log.Session($"connection from {control.Remote} closed: {end.Message}");
            return end.Farewell;
        }
    }

    public Handover Export() => new(control.Unread.ToArray(), facts.Chosen, checksums.Chosen, tls.Export());

    public void Import(Handover state)
    {
        control.Unread = state.Unread;
        facts.Choose(state.Facts);
        checksums.Choose(state.Checksum);
    }

    public void Dispose() => data.Dispose();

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
        new TransferCommands(visitor, Rights.HasFlag(Rights.Modify), options, data, transferLog!),
        new SiteCommands(options, control));
}

/// <summary>The handlers of a session that has logged in.</summary>
internal sealed record UserCommands(
    FolderCommands Folders, QueryCommands Queries, ChangeCommands Changes, ListingCommands Listings,
    TransferCommands Transfers, SiteCommands Site);
