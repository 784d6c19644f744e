using Ftp.Control;

namespace Ftp;

/// <summary>Who logs in. A secret is only asked for once the server wants it, and is then kept.</summary>
/// <param name="user">The user's name.</param>
/// <param name="password">Null leaves it to <see cref="Ask"/>.</param>
/// <param name="account">What some servers want after the password.</param>
public sealed class FtpLogin(string user, string? password = null, string? account = null)
{
    /// <summary>The user's name.</summary>
    public string User => user;

    /// <summary>Is given "Password" or "Account", and returns null if there is nobody to ask.</summary>
    public Func<string, CancellationToken, string?>? Ask { get; init; }

    /// <summary>Receives each reply that is not a refusal.</summary>
    public Action<FtpReply>? OnReply { get; init; }

    internal string? Password { get; set; } = password;

    internal string? Account { get; set; } = account;

    /// <summary>Whether a refused login blames the lack of TLS. Few servers use the code for that.</summary>
    public static bool DemandsTls(FtpReply refusal) => refusal.Code == 534
        || ((string[])["TLS", "SSL", "encrypt", "cleartext"])
            .Any(word => refusal.ToString().Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>USER, PASS and ACCT, as far as the server asks for them (RFC 959, section 6).</summary>
    internal async Task<FtpReply> RunAsync(Connection connection, CancellationToken cancel)
    {
        var reply = await SendAsync("USER", User);
        if (reply.Kind == FtpReplyKind.Intermediate && reply.Code != 332)
            reply = await SendAsync("PASS", Password ??= Need("Password"));
        if (reply.Kind == FtpReplyKind.Intermediate)
        {
            reply = await SendAsync("ACCT", Account ??= Need("Account"));
            if (reply.Code == 331)
                reply = await SendAsync("PASS", Password ??= Need("Password"));
        }
        else if (Account is not null)
        {
            // Some servers want it only later, and others have no use for it.
            var answer = await connection.SendAsync(Request.Of("ACCT", Account), cancel);
            OnReply?.Invoke(answer);
        }
        return reply.Kind == FtpReplyKind.Completed ? reply : throw new FtpRefusedException(reply);

        async Task<FtpReply> SendAsync(string verb, string argument)
        {
            FtpReply answer;
            try
            {
                // An empty password still needs the space after the verb.
                answer = await connection.SendAsync(Request.Parse($"{verb} {argument}"), cancel);
            }
            catch (FtpConnectionException lost) when (connection.Security.LateRefusal(lost) is { } refusal)
            {
                throw refusal;
            }
            catch (FtpConnectionException lost)
                when (connection.Security.Info is null && lost.Reply is { } farewell && DemandsTls(farewell))
            {
                // Pure-FTPd says so with a 421, and hangs up.
                throw new FtpTlsException("the server requires TLS", lost) { Cause = FtpTlsCause.Demanded };
            }
            if (answer.IsFailure)
                throw new FtpRefusedException(answer);
            OnReply?.Invoke(answer);
            return answer;
        }

        string Need(string what) => Ask?.Invoke(what, cancel) ?? throw new FtpRefusedException(
            FtpReply.Of(530, $"The server wants the {what.ToLowerInvariant()} of {User}, and none was given."));
    }
}
