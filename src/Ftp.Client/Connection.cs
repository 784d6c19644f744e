using Ftp.Connecting;
using Ftp.Control;
using Ftp.Data;
using Ftp.Quirks;

namespace Ftp;

/// <summary>
/// A control connection, and the state that the server keeps for it. What is already set is not set again.
/// </summary>
internal sealed class Connection : IDisposable
{
    public const string Binary = "I", Ascii = "A";

    private static readonly string[] WantedFacts = ["type", "size", "modify", "unique", "unix.mode"];

    private bool compresses, isPrepared, hasChosenFacts;

    public Connection(ControlChannel control, string host)
    {
        Control = control;
        Security = new Security(control, host);
        Ports = new DataPorts(control, host);
    }

    public ControlChannel Control { get; }

    public Security Security { get; }

    public DataPorts Ports { get; }

    public ServerCapabilities Capabilities => Control.Capabilities;

    public bool IsLoggedIn { get; private set; }

    /// <summary>The server has gone over to unique uploads for the rest of this connection.</summary>
    public bool IsUniqueOnly { get; set; }

    /// <summary>The argument of the last TYPE that the server took; null if that is unknown.</summary>
    public string? Type { get; private set; }

    public async Task<string> CurrentFolderAsync(CancellationToken cancel)
    {
        var reply = await Control.ExpectAsync(Request.Of("PWD"), FtpReplyKind.Completed, cancel);
        return ReplyValues.Folder(reply) ?? throw new FtpException($"no folder in the answer to PWD: {reply}");
    }

    /// <summary>Learns what the server is and agrees on UTF-8, once per login.</summary>
    public async Task PrepareAsync(CancellationToken cancel)
    {
        if (isPrepared || !IsLoggedIn || !Control.Options.Probe || Capabilities.BreaksOnProbes)
            return;
        if (Capabilities.Features is null)
        {
            // If the server hangs up, pipelining is blamed first, and the probes themselves the second time.
            Capabilities.BreaksOnProbes = Capabilities.Pipelines == false;
            var replies = await Control.ProbeAsync(Request.Of("SYST"), Request.Of("FEAT"), cancel);
            Capabilities.SystemType = replies[0].Code == 215 && replies[0].Text.Length > 0 ? replies[0].Text : null;
            Capabilities.Features = new FtpFeatures(replies[1]);
            Capabilities.BreaksOnProbes = false;
        }
        // IIS and FileZilla need telling; the answer does not matter.
        if (Capabilities.Offers("UTF8") && Control.Wire.IsUtf8 && Capabilities.Works("OPTS") != false)
        {
            // Until it has been answered once, it is suspected of costing the connection.
            Capabilities.Learn("OPTS", Capabilities.Works("OPTS") ?? false);
            var exchange = await Control.PostSafelyAsync(Request.Of("OPTS", "UTF8 ON"), cancel);
            exchange.WhenAnswered(() => Capabilities.Learn("OPTS", true));
        }
        isPrepared = true;
    }

    /// <summary>Sets everything that a data connection depends on. Returns whether it will be compressed.</summary>
    public async Task<bool> PrepareTransferAsync(string wanted, bool mayCompress, CancellationToken cancel)
    {
        await PrepareAsync(cancel);
        await Security.ApplyProtectionAsync(cancel);
        await EnsureTypeAsync(wanted, cancel);
        var compress = mayCompress && Control.Options.Compress
            && Capabilities.Features?.Offers("MODE", "Z") == true && Capabilities.Works("MODE Z") != false;
        if (compress != compresses)
        {
            var reply = await SendAsync(Request.Of("MODE", compress ? "Z" : "S"), cancel);
            if (reply.Kind != FtpReplyKind.Completed && !compress)
                throw new FtpRefusedException(reply);
            Capabilities.Learn("MODE Z", reply.Kind == FtpReplyKind.Completed);
        }
        return compresses;
    }

    /// <summary>A server that has no TYPE has only one, and the sizes show whether that is the right one.</summary>
    public async Task EnsureTypeAsync(string wanted, CancellationToken cancel)
    {
        if (Type == wanted || Capabilities.Works("TYPE") == false)
            return;
        var reply = await SendAsync(Request.Of("TYPE", wanted), cancel);
        if (reply.Code is 500 or 502 && wanted is Binary or Ascii && Capabilities.Works("TYPE") is null)
            Capabilities.Learn("TYPE", false);
        else if (reply.Kind != FtpReplyKind.Completed)
            throw new FtpRefusedException(reply);
    }

    /// <summary>Turns on the facts of MLSD that we need, where the server has them and leaves them off.</summary>
    public async Task ChooseFactsAsync(CancellationToken cancel)
    {
        var offered = Capabilities.Features?["MLST"]?.Split(';', StringSplitOptions.RemoveEmptyEntries) ?? [];
        if (!hasChosenFacts && offered.Any(IsWanted))
        {
            var chosen = offered.Where(fact => fact.EndsWith('*') || IsWanted(fact)).Select(fact => fact.TrimEnd('*'));
            await Control.SendAsync(Request.Of("OPTS", $"MLST {string.Join(';', chosen)};"), cancel);
        }
        hasChosenFacts = true;

        static bool IsWanted(string fact) => WantedFacts.Contains(fact, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Sends any command, and notes what it did to the state.</summary>
    public async Task<FtpReply> SendAsync(Request request, CancellationToken cancel)
    {
        if (request.Verb is "USER" or "REIN" or "PASV" or "EPSV" or "LPSV" or "PORT" or "EPRT" or "LPRT")
            Ports.DropEarlyRequest();
        if (request.Verb is "USER" or "PASS" or "ACCT" && Security.IsControlCleared)
            throw new FtpTlsException("after CCC a login would go in clear text; open a new connection for it");
        var reply = request.Verb == "CCC"
            ? await Security.ClearControlAsync(cancel)
            : await Control.SendAsync(request, cancel);
        if (reply.Kind != FtpReplyKind.Completed)
            return reply;
        switch (request.Verb)
        {
            case "TYPE":
                Type = request.Argument.Trim().ToUpperInvariant();
                Capabilities.Learn("TYPE", true);
                break;
            case "MODE":
                compresses = request.Argument.Trim() is "Z" or "z";
                break;
            case "USER" or "PASS" or "ACCT" or "REIN":
                (IsLoggedIn, isPrepared, Type) = (request.Verb != "REIN", false, null);
                Security.ForgetProtection();
                break;
            case "QUIT":
                Dispose();
                break;
        }
        return reply;
    }

    public void Dispose()
    {
        Control.Dispose();
        Ports.Dispose();
        Security.Dispose();
    }
}
