using Ftp.Transfers;

namespace Ftp.Cli.Accounts;

internal static class FtpLogins
{
    /// <summary>Logs in, and turns a refusal into the failure whose exit code says why.</summary>
    public static async Task RunAsync(FtpStore store, FtpLogin login, RetryPolicy retry, CancellationToken cancel)
    {
        try
        {
            await retry.RunAsync(async () =>
            {
                await store.Commands.LoginAsync(login, cancel);
                return true;
            }, cancel);
        }
        catch (FtpRefusedException refusal)
        {
            throw store.Client?.Tls is null && FtpLogin.DemandsTls(refusal.Reply)
                ? new Failure(
                    ExitCode.Tls, "the server requires TLS; connect with -z secure, and without -z nossl or -c", refusal)
                : new Failure(ExitCode.Login, "Login failed.", refusal);
        }
    }
}
