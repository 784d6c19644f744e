using Ftp.Cli;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

/// <summary>The commands that are little more than a line for the server.</summary>
internal sealed class ServerCommands(
    Connections connections, ShellSettings settings, Opening opening, OpenCommand openCommand, Printer printer)
{
    public Command[] All =>
    [
        new("quote", "Send a line to the server as it is.", Traits.Order, [Text("command-line").Repeated],
            call => QuoteAsync(call, string.Join(' ', call.Arguments)))
        {
            Aliases = ["literal"],
            Details = "After a command whose effect is unknown, a lost connection is not made again by itself, and "
                + "transfers stay on one connection.",
            Example = "quote NOOP",
        },
        new("site", "Send a SITE command.", Traits.Order, [Text("command-line").Repeated],
            call => QuoteAsync(call, Line("SITE", call))) { Example = "site help" },
        new("system", "Show the server's kind of system.", Traits.Query, [],
            call => AskAsync(call, "SYST")),
        new("features", "Show the server's extensions.", Traits.Query, [], call => AskAsync(call, "FEAT")),
        new("rhelp", "Show the server's own help.", Traits.Query, [Text("command-name").Optional],
            call => AskAsync(call, Line("HELP", call))) { Aliases = ["remotehelp"], Example = "rhelp site" },
        new("rstatus", "Show the state of the server, or of a file on it.", Traits.Query, [RemoteFile().Optional],
            call => AskAsync(call, Line("STAT", call))) { Aliases = ["remotestatus"], Example = "rstatus pub" },
        new("remopts", "Set the server's options for one of its commands.", Traits.Order,
            [Text("command"), Text("options").Optional.Repeated], call => QuoteAsync(call, Line("OPTS", call)))
        {
            Example = "remopts mlst size;modify;",
        },
        new("idle", "Show or set how long the server waits for a command.", Traits.Order, [Text("seconds").Optional],
            call => ShowOrSetAsync(call, "SITE IDLE")) { Example = "idle 900" },
        new("umask", "Show or set the server's umask.", Traits.Order, [Text("mask").Optional],
            call => ShowOrSetAsync(call, "SITE UMASK")) { Example = "umask 027" },
        new("reset", "Get back in step with the server's replies.", Traits.Query, [], ResetAsync),
    ];

    private static string Line(string verb, Call call) => string.Join(' ', call.Arguments.Prepend(verb));

    private Task ShowOrSetAsync(Call call, string verb) =>
        call.Arguments.Count == 0 ? AskAsync(call, verb) : QuoteAsync(call, Line(verb, call));

    private async Task AskAsync(Call call, string line) =>
        printer.Answer(await connections.RequireFtp(call).ExpectAsync(line, call.Cancel));

    private async Task QuoteAsync(Call call, string line)
    {
        var words = line.TrimStart(' ').Split(' ', 2);
        var (verb, argument) = (words[0].ToUpperInvariant(), words.ElementAtOrDefault(1) ?? "");
        if (connections.Require(call) is not FtpConnection && verb is "USER" or "PASS")
            await opening.QuoteLoginAsync(connections.Require(call), verb, argument, call.Cancel);
        else
            await SendAsync(call, line, verb, argument);
        if (verb is "USER" or "PASS" or "ACCT")
            await openCommand.EnterBookmarkAsync(call.OnProxy, call.Cancel);
    }

    private async Task SendAsync(Call call, string line, string verb, string argument)
    {
        var ftp = connections.RequireFtp(call);
        var reply = await ftp.SendAsync(line, call.Cancel);
        var isMove = verb is "CWD" or "XCWD" or "CDUP" or "XCUP";
        if (isMove)
            ftp.HasCdFailed = reply.Kind != FtpReplyKind.Completed;
        if ((reply.IsFailure && verb is not ("USER" or "PASS")) || (isMove && ftp.HasCdFailed))
            throw new FtpRefusedException(reply);
        if (reply.IsFailure && !await ftp.IsStillLoggedInAsync(verb == "USER" ? argument : null, call.Cancel))
            throw new Failure(ExitCode.Login, "Login failed.", new FtpRefusedException(reply));

        if (verb == "TYPE" && reply.Kind == FtpReplyKind.Completed)
            settings.Type = TransferType.Of(argument);
        if (verb == "QUIT")
            await connections.CloseAsync(call.OnProxy);
        // The reply to a question is what was asked for; that to an order is not.
        var isQuestion = verb is "PWD" or "XPWD" or "MLST" or "XMD5" or "XCRC" or "XSHA256";
        if (isQuestion || reply.Code is >= 211 and <= 215)
            printer.Answer(reply);
        else
            printer.Reply(reply);
    }

    private Task ResetAsync(Call call) =>
        (connections.Require(call) as FtpConnection)?.Commands.ResynchronizeAsync(call.Cancel) ?? Task.CompletedTask;
}
