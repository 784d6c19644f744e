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
        var features = connection.Capabilities.Features;
        await AskFeaturesForAsync(User + Password + Account);
        var reply = await SendAsync("USER", User);
        if (reply.Kind == FtpReplyKind.Intermediate && reply.Code != 332)
        {
            // PASS must come right after USER.
            if (await AskFeaturesForAsync(Password ??= Need("Password")))
                await SendAsync("USER", User);
            reply = await SendAsync("PASS", Password);
        }
        if (reply.Kind == FtpReplyKind.Intermediate)
        {
            reply = await SendAsync("ACCT", Account ??= Need("Account"));
            if (reply.Code == 331)
                reply = await SendAsync("PASS", Password ??= Need("Password"));
        }
        else if (Account is not null)
        {
            // Some servers want it only later, and others have no use for it.
            var answer = await connection.SendAsync(Request.Of("ACCT", Spell(Account)), cancel);
            OnReply?.Invoke(answer);
        }
        return reply.Kind == FtpReplyKind.Completed ? reply : throw new FtpRefusedException(reply);

        // A login from a file that is not UTF-8 stays as its bytes, unless the server announces UTF8.
        string Spell(string text) =>
            LegacyText.ForServer(text, connection.Control.Options.Encoding, features?.Contains("UTF8") == true);

        async Task<bool> AskFeaturesForAsync(string text)
        {
            if (features is not null || !connection.Control.Options.Probe || !LegacyText.IsIn(text))
                return false;
            features = new FtpFeatures(await connection.SendAsync(Request.Of("FEAT"), cancel));
            return true;
        }

        async Task<FtpReply> SendAsync(string verb, string argument)
        {
            FtpReply answer;
            try
            {
                // An empty password still needs the space after the verb.
                answer = await connection.SendAsync(Request.Parse($"{verb} {Spell(argument)}"), cancel);
            }
            catch (FtpConnectionException lost) when (connection.Security.LateRefusal(lost) is { } refusal)
            {
                throw refusal;
            }
            catch (FtpConnectionException lost)
                when (connection.Security.Info is null && lost.Reply is { } farewell && DemandsTls(farewell))
            {
                // Pure-FTPd says so with a 421, and hangs up.
                throw connection.Capabilities.TlsFailure is { } reason
                    ? new FtpTlsException($"the server requires TLS, but {reason}", lost)
                    : new FtpTlsException("the server requires TLS", lost) { Cause = FtpTlsCause.Demanded };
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
