using System.Globalization;
using Ftp.Server.Connections;
using Ftp.Server.Native;
using Ftp.Server.Options;

namespace Ftp.Server.Commands;

/// <summary>The SITE commands that change the session itself.</summary>
internal sealed class SiteCommands(ServerOptions options, ControlChannel control)
{
    private int umask = options.Umask;

    public Reply Umask(string text)
    {
        if (text != "")
        {
            umask = Octal.Permissions(text) ?? throw new RefusalException(501, "A umask is octal, from 0 to 777.");
            Privileges.SetUmask(umask);
        }
        return new Reply(200, $"The umask is {Octal.Format(umask, 3)}.");
    }

    public Reply Idle(string text)
    {
        var most = options.MostIdleSeconds;
        if (text != "")
        {
            if (!int.TryParse(text, NumberStyles.None, null, out var seconds) || seconds < 1 || seconds > most)
                return new Reply(501, $"The idle limit is from 1 to {most} seconds.");
            control.IdleTime = TimeSpan.FromSeconds(seconds);
        }
        return new Reply(200, $"The idle limit is {control.IdleTime.TotalSeconds} seconds; the most is {most}.");
    }
}
