using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Ftp.Data;
using Ftp.Server.Connections;
using Ftp.Server.Options;
using Ftp.Server.Transfers;

namespace Ftp.Server.Commands;

/// <summary>The commands that prepare a transfer.</summary>
internal sealed class DataCommands(ServerOptions options, DataChannel data, IPAddress local, IPAddress? advertised)
{
    private bool onlyExtendedPassive;

    private bool IsIPv4 => local.AddressFamily == AddressFamily.InterNetwork;

    public static Reply Only(string supported, string what, string given) =>
        given.Equals(supported, StringComparison.OrdinalIgnoreCase)
            ? new Reply(200, $"The {what} is {supported}.")
            : new Reply(504, $"The only {what} is {supported}.");

    public Reply SetType(string type)
    {
        var code = type.Replace(" ", "").ToUpperInvariant();
        if (code is not ("A" or "AN" or "I" or "L8"))
            return new Reply(504, "The types are A and I.");
        data.IsAscii = code[0] == 'A';
        return new Reply(200, $"Type set to {(data.IsAscii ? 'A' : 'I')}.");
    }

    public Reply Restart(string text)
    {
        data.Restart = 0;
        if (!long.TryParse(text, NumberStyles.None, null, out var offset))
            return new Reply(501, "REST takes a number of bytes.");
        data.Restart = offset;
        return new Reply(350, $"Restarting at {offset}; send RETR or STOR.");
    }

    public Reply Port(string text) => AimAt(DataAddress.ParseShort(text));

    public Reply LongPort(string text) => AimAt(DataAddress.ParseLong(text));

    public Reply ExtendedPort(string text)
    {
        RequireExtended();
        return text.Split(text[0]) is ["", not ("1" or "2"), _, _, ""]
            ? new Reply(522, "Unknown network protocol; use (1,2).")
            : AimAt(DataAddress.ParseExtended(text));
    }

    public Reply Passive() => IsIPv4
        ? new Reply(227, $"Entering Passive Mode ({DataAddress.FormatShort(Listen())})")
        : new Reply(425, "PASV cannot name an IPv6 address; use EPSV.");

    public Reply LongPassive() => new(228, $"Entering Long Passive Mode ({DataAddress.FormatLong(Listen())})");

    public Reply ExtendedPassive(string protocol)
    {
        RequireExtended();
        if (protocol.Equals("ALL", StringComparison.OrdinalIgnoreCase))
        {
            onlyExtendedPassive = true;
            return new Reply(200, "Only EPSV will be accepted from now on.");
        }
        var ours = IsIPv4 ? "1" : "2";
        return protocol == "" || protocol == ours
            ? new Reply(229, $"Entering Extended Passive Mode (|||{data.Port.Listen()}|)")
            : new Reply(522, $"Wrong network protocol; use ({ours}).");
    }

    /// <summary>A transfer that was running has seen the ABOR in the queue, and has sent its own 426 by now.</summary>
    public Reply Abort()
    {
        data.Reset();
        return new Reply(226, "ABOR done; no transfer is running.");
    }

    private Reply AimAt(IPEndPoint? end)
    {
        RefuseAfterEpsvAll();
        data.Port.Reset();
        data.Port.AimAt(end ?? throw new RefusalException(501, "That is not an address and a port."));
        return new Reply(200, "The server will connect there.");
    }

    private IPEndPoint Listen()
    {
        RefuseAfterEpsvAll();
        return new IPEndPoint(IsIPv4 ? advertised ?? local : local, data.Port.Listen());
    }

    private void RequireExtended()
    {
        if (options.RefusesExtendedAddresses)
            throw new RefusalException(502, "EPSV and EPRT are turned off.");
    }

    private void RefuseAfterEpsvAll()
    {
        if (onlyExtendedPassive)
            throw new RefusalException(503, "Only EPSV is accepted after EPSV ALL.");
    }
}
