namespace Ftp.Control;

/// <summary>The commands that still wait for a final reply, oldest first. It finds each reply its command.</summary>
internal sealed class Unanswered
{
    private readonly LinkedList<Exchange> waiting = new();
    private (Request? Request, int Code) previous;

    public int Count => waiting.Count;

    public Exchange Newest => waiting.Last!.Value;

    public void Add(Exchange exchange) => waiting.AddLast(exchange);

    /// <summary>Gives them all up: their replies will be thrown away.</summary>
    public void Clear()
    {
        foreach (var exchange in waiting)
            exchange.IsAbandoned = true;
        waiting.Clear();
    }

    /// <summary>False if the reply answers none of them.</summary>
    public bool Deliver(FtpReply reply)
    {
        // A server that ends transfers on another thread may answer what follows before it confirms this file.
        var addressee = reply.Code is 213 or 227 or 228 or 229
            && waiting.First is { Value.Request.MovesData: true, Next.Value.Request.Verb: var next }
            && next is "MDTM" or "EPSV" or "PASV" or "LPSV"
                ? waiting.First.Next
                : waiting.First;
        if (addressee is not { Value: var exchange } || exchange.IsStray(reply, previous.Request, previous.Code))
            return false;
        exchange.Receive(reply);
        if (reply.Kind != FtpReplyKind.Preliminary && !exchange.IsAnswerToNoop(reply))
        {
            waiting.Remove(addressee);
            previous = (exchange.Request, reply.Code);
        }
        return true;
    }
}
