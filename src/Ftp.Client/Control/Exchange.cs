namespace Ftp.Control;

/// <summary>A command that has been posted, with those of its replies that have come and not been taken.</summary>
internal sealed class Exchange(Request request)
{
    private Action? answered;

    public Request Request => request;

    public Queue<FtpReply> Replies { get; } = new(1);

    /// <summary>A NOOP went out during this transfer. Servers answer it at once, at the end, or never.</summary>
    public bool SentNoop { get; set; }

    /// <summary>It went out before the transfer ahead of it was confirmed.</summary>
    public bool IsEarly { get; set; }

    /// <summary>No reply will be delivered to it any more.</summary>
    public bool IsAbandoned { get; set; }

    public void WhenAnswered(Action action)
    {
        if (Replies.Count > 0)
            action();
        else
            answered = action;
    }

    public void Receive(FtpReply reply)
    {
        Replies.Enqueue(reply);
        answered?.Invoke();
    }

    public bool IsAnswerToNoop(FtpReply reply) => SentNoop && reply.Code is 200 or 500 or 502 or 503;

    /// <summary>Whether a reply cannot be for this command, and so is one too many for the command before.</summary>
    public bool IsStray(FtpReply reply, Request? previous, int previousCode) => reply.Code switch
    {
        226 => previous is { MovesData: true } && !request.MovesData && request.Verb != "ABOR",
        220 => previousCode == 220 && request.Verb != "REIN",
        230 => previousCode == 230 && request.Verb is not ("USER" or "PASS" or "ACCT" or "SITE"),
        250 => previousCode == 250 && request.Verb is "EPSV" or "PASV" or "LPSV" or "SIZE" or "PWD" or "TYPE",
        _ => false,
    };
}
