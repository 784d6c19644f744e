using Ftp.Control;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

/// <summary>The commands that are little more than a line for the server.</summary>
internal sealed class ServerCommands(Connections connections, ShellSettings settings, Printer printer)
{
    public Command[] All =>
    [
        new("quote", "Send a line to the server as it is.", Traits.Order, [Text("command-line").Repeated],
            call => QuoteAsync(call, Request.Parse(string.Join(' ', call.Arguments))))
        {
            Aliases = ["literal"],
            Details = "After a command whose effect is unknown, a lost connection is not made again by itself, and "
                + "transfers stay on one connection.",
            Example = "quote NOOP",
        },
        new("site", "Send a SITE command.", Traits.Order, [Text("command-line").Repeated],
            call => QuoteAsync(call, Line("SITE", call))) { Example = "site help" },
        new("system", "Show the server's kind of system.", Traits.Query, [],
            call => AskAsync(call, Request.Of("SYST"))),
        new("features", "Show the server's extensions.", Traits.Query, [], call => AskAsync(call, Request.Of("FEAT"))),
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

    private static Request Line(string verb, Call call) => Request.Of(verb, string.Join(' ', call.Arguments));

    private Task ShowOrSetAsync(Call call, string verb) =>
        call.Arguments.Count == 0 ? AskAsync(call, Request.Of(verb)) : QuoteAsync(call, Line(verb, call));

    private async Task AskAsync(Call call, Request request) =>
        printer.Answer(await connections.Require(call).ExpectAsync(request, call.Cancel));

    private async Task QuoteAsync(Call call, Request request)
    {
        var reply = await connections.Require(call).SendAsync(request, call.Cancel);
        if (reply.IsFailure && request.Verb is not ("USER" or "PASS"))
            throw new FtpRefusedException(reply);
        var user = request.Verb == "USER" ? request.Argument : null;
        if (reply.IsFailure && !await connections.IsStillLoggedInAsync(call, user))
            throw new Failure(ExitCode.Login, "Login failed.", new FtpRefusedException(reply));

        if (request.Verb == "TYPE" && Connection.TypeOf(request) is { } type)
            settings.Type = type;
        if (request.Verb == "QUIT")
            await connections.CloseAsync(call.OnProxy);
        // The reply to a question is what was asked for; that to an order is not.
        var isQuestion = request.Verb is "PWD" or "XPWD" or "MLST" or "XMD5" or "XCRC" or "XSHA256";
        if (isQuestion || reply.Code is >= 211 and <= 215)
            printer.Answer(reply);
        else
            printer.Reply(reply);
    }

    private Task<bool> ResetAsync(Call call) => connections.Require(call).TalkAsync(
        async connection =>
        {
            await connection.Control.RecoverAsync(abort: false, hurry: false);
            return true;
        },
        call.Cancel);
}
