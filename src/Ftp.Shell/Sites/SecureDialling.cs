using Ftp.Cli.Sites;
using Ftp.Cli.Trust;

namespace Ftp.Shell.Sites;

/// <summary>
/// Finds the kind of TLS that an ftps:// URL stands for, since people write it for both. Implicit TLS goes first,
/// because its failure is prompt: an explicit server greets in clear text, where an implicit one would only be silent.
/// </summary>
internal static class SecureDialling
{
    /// <summary>Without a port, implicit TLS is tried on 990 and then explicit TLS on 21.</summary>
    public static async Task<T> ConnectAsync<T>(int? port, TlsPolicy policy, Func<int, TlsPolicy, Task<T>> connect)
    {
        if (policy.Options.Mode == FtpTlsMode.Implicit)
            return await connect(port ?? Site.ImplicitPort, policy);
        try
        {
            if (port != Site.UsualPort)
                return await connect(port ?? Site.ImplicitPort, policy.WithMode(FtpTlsMode.Implicit));
        }
        catch (FtpException failure) when (failure is FtpTlsException { Cause: FtpTlsCause.ClearText }
            || (port is null && failure is FtpConnectionException { Reply: null }))
        {
            // TLS is required on the second try too, so whoever causes it gains nothing.
        }
        return await connect(port ?? Site.UsualPort, policy.Requiring());
    }
}
