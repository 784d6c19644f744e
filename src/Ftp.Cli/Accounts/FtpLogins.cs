using Ftp.Transfers;

namespace Ftp.Cli.Accounts;

internal static class FtpLogins
{
    private const string TlsHint = "this login went over TLS; if the same one works in a client without TLS, "
        + "use -z nossl, which sends the password in the clear";

    /// <summary>Logs in, and turns a refusal into the failure whose exit code says why.</summary>
    /// <remarks>A likely typo is no reason to suggest turning TLS off.</remarks>
    public static async Task RunAsync(
        FtpStore store, FtpLogin login, RetryPolicy retry, CancellationToken cancel, bool mayBeTypo = false)
    {
        try
        {
            await retry.RunAsync(async () =>
            {
                await store.Commands.LoginAsync(login, cancel);
                return true;
            }, cancel);
        }
        catch (FtpRefusedException refusal) when (store.Client?.Tls is null && FtpLogin.DemandsTls(refusal.Reply))
        {
            throw new Failure(ExitCode.Tls, store.Commands.TlsFailure is { } reason
                ? $"the server requires TLS, but {reason}"
                : "the server requires TLS; connect with -z secure, and without -z nossl or -c", refusal);
        }
        catch (FtpRefusedException refusal)
        {
            var hint = MayBeDueToTls(store) && !mayBeTypo ? TlsHint : null;
            throw new Failure(ExitCode.Login, "Login failed.", refusal) { Hint = hint };
        }
        catch (StoreException lost) when (lost.Kind == StoreError.ConnectionLost && MayBeDueToTls(store))
        {
            throw lost.WithMessage($"{lost.Message}; {TlsHint}");
        }
    }

    // Trying it in clear text to find out would give the password away.
    private static bool MayBeDueToTls(FtpStore store) =>
        store.Options.Tls.Mode == FtpTlsMode.Preferred && store.Client is { Tls: not null, IsLoggedIn: false };
}
