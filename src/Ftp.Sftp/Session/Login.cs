using Ftp.Platform;
using Ftp.Sftp.Ssh;
using Ftp.Transfers;

namespace Ftp.Sftp.Session;

/// <summary>Starts ssh and sees it through its questions, as often as a connection is needed.</summary>
internal sealed class Login(SshCommand command)
{
    private string? password;

    public async Task<Channel> RunAsync(TimeSpan timeout, CancellationToken cancel)
    {
        using var socket = Listen();
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        Dictionary<string, string> environment = socket is null ? [] : new()
        {
            ["SSH_ASKPASS"] = command.Options.AskPass!.Program,
            ["SSH_ASKPASS_REQUIRE"] = "force",
            [AskPassSocket.Variable] = socket.Path,
        };
        var channel = new Channel(command, new SshProcess(command, environment)) { Timeout = timeout };
        HashSet<string> answered = [];
        var serving = socket?.ServeAsync(question => Answer(question, channel, answered, ended.Token), ended.Token);
        try
        {
            var greeting = channel.GreetAsync(cancel);
            // Serving ends early only by throwing.
            await await Task.WhenAny(greeting, serving ?? greeting);
            return channel;
        }
        catch
        {
            channel.Abort();
            throw;
        }
        finally
        {
            await ended.CancelAsync();
            await (serving ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private AskPassSocket? Listen()
    {
        try
        {
            return command.Options.AskPass is null || !AskPassSocket.IsSupported ? null : new AskPassSocket();
        }
        catch (Exception failure) when (Errno.IsOfFiles(failure))
        {
            var message = $"ssh's questions need a temporary folder in {Path.GetTempPath()}: {Errno.Describe(failure)}";
            throw new StoreException(StoreError.Refused, message, failure) { IsLocal = true, IsFatal = true };
        }
    }

    private string? Answer(string question, Channel channel, HashSet<string> answered, CancellationToken cancel)
    {
        // A person may take any time.
        var timeout = channel.Timeout;
        channel.Timeout = TimeSpan.Zero;
        try
        {
            var prompt = new SshPrompt(SshPrompts.KindOf(question, command.IsDestination), question);
            if (prompt.Kind != SshPromptKind.Password)
                return command.Options.AskPass!.Answer(prompt, cancel);
            // Left to itself, ssh would go on with the wrong password or an empty one, and might lock the account.
            if (!answered.Add(question))
                throw Refusal("Permission denied; the password was not accepted");
            return password ??= command.Options.AskPass!.Answer(prompt, cancel)
                ?? throw Refusal("no key was accepted, and there is no password to give");
        }
        catch (StoreException refusal)
        {
            // Before ssh hears that there is no answer.
            channel.Abort(refusal);
            throw;
        }
        finally
        {
            channel.Timeout = timeout;
        }
    }

    private StoreException Refusal(string reason) =>
        new(StoreError.Login, $"cannot log in to {command.Host}: {reason}") { IsFatal = true };
}
