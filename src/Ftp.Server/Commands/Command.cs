using Ftp.Control;
using Ftp.Server.Connections;
using Ftp.Server.Login;
using Ftp.Server.Sessions;

namespace Ftp.Server.Commands;

/// <summary>A row of the command table.</summary>
/// <param name="Names">The verb, and after it any older spellings.</param>
/// <param name="Syntax">The argument as HELP shows it. It is optional if it is in brackets.</param>
/// <param name="Needs">The rights without which it is refused.</param>
/// <param name="Help">What it does.</param>
/// <param name="Handle">Returns the reply, or null if it has sent its own. Null for a verb that is only known.</param>
internal sealed record Command(
    string Names, string Syntax, Rights Needs, string Help, Func<Session, string, Reply?>? Handle)
{
    public IReadOnlyList<string> Verbs { get; } = Names.Split(' ');

    public static Command? Find(IReadOnlyList<Command> table, string verb)
    {
        foreach (var command in table)
        {
            if (command.Verbs.Contains(verb))
                return command;
        }
        return null;
    }

    /// <summary>The one gate through which every request passes.</summary>
    public static Reply? Run(IReadOnlyList<Command> table, Request request, Session session)
    {
        if (Find(table, request.Verb) is not { } command)
            return new Reply(500, "Unknown command.");
        if (command.Handle is null)
            return new Reply(502, $"{request.Verb} is not implemented.");
        if ((command.Needs & ~session.Rights) is not Rights.None and var missing)
            throw session.Rights == Rights.None ? LoginNeeded() : Denial(missing, session.Rights);
        if (request.Argument == "" && command.Syntax is [not '[', ..])
            return new Reply(501, $"Syntax: {request.Verb} {command.Syntax}");
        return command.Handle(session, request.Argument);
    }

    public static RefusalException LoginNeeded() => new(530, "Log in with USER and PASS first.");

    private static RefusalException Denial(Rights missing, Rights held) =>
        new(550, "Permission denied: " + missing switch
        {
            Rights.Download => "downloads are turned off.",
            Rights.Site => "SITE is not for anonymous users.",
            Rights.MakeFolder when held.HasFlag(Rights.Upload) => "you may not make folders here.",
            Rights.Modify when held.HasFlag(Rights.Upload) => "you may not change existing files here.",
            _ => "this server is read-only.",
        });
}
