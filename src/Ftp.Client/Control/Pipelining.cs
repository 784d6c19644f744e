using System.Diagnostics;

namespace Ftp.Control;

/// <summary>
/// Sends commands that can do no harm without waiting for each reply, once the server has shown it copes.
/// </summary>
internal static class Pipelining
{
    // Small enough to fit in socket buffers, so that neither side can block writing while the other does.
    private const int WindowCharacters = 24 * 1024;

    private static readonly TimeSpan LeastPatience = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan ResyncTimeout = TimeSpan.FromSeconds(3);

    /// <summary>Posts a command for a later <c>FinalAsync</c>. A server that does not pipeline is waited for.</summary>
    public static async Task<Exchange> PostSafelyAsync(
        this ControlChannel control, Request request, CancellationToken cancel)
    {
        var exchange = control.Post(request);
        if (control.Capabilities.Pipelines != true)
            exchange.Replies.Enqueue(await control.FinalAsync(exchange, cancel));
        return exchange;
    }

    /// <summary>The final replies, in the order of the requests.</summary>
    public static async Task<FtpReply[]> SendAllAsync(
        this ControlChannel control, IReadOnlyList<Request> requests, CancellationToken cancel)
    {
        var replies = new FtpReply[requests.Count];
        var window = new Queue<Exchange>();
        for (int posted = 0, answered = 0, characters = 0; answered < replies.Length; answered++)
        {
            // Topping up by halves keeps the link busy without a write for every reply.
            var topUp = characters <= WindowCharacters / 2;
            for (; topUp && posted < replies.Length && characters < WindowCharacters; posted++)
            {
                window.Enqueue(await control.PostSafelyAsync(requests[posted], cancel));
                characters += requests[posted].Line.Length;
            }
            replies[answered] = await control.FinalAsync(window.Dequeue(), cancel);
            characters -= requests[answered].Line.Length;
        }
        return replies;
    }

    /// <summary>
    /// Sends two queries at once to find out whether both are answered. If not, they are asked again.
    /// </summary>
    public static async Task<FtpReply[]> ProbeAsync(
        this ControlChannel control, Request first, Request second, CancellationToken cancel)
    {
        if (control.Capabilities.Pipelines is not null)
            return await control.SendAllAsync([first, second], cancel);

        // Should the server hang up on this, the next connection will not try it.
        control.Capabilities.Pipelines = false;
        var (one, two) = (control.Post(first), control.Post(second));
        var start = Stopwatch.GetTimestamp();
        var reply = await control.FinalAsync(one, cancel);
        if (await control.TryNextAsync(two, LeastPatience + (2 * Stopwatch.GetElapsedTime(start)), cancel) is { } next)
        {
            control.Capabilities.Pipelines = true;
            return [reply, next];
        }
        control.Options.Logger.NoPipelining();
        await control.ResynchronizeAsync(ResyncTimeout, cancel);
        return await control.SendAllAsync([first, second], cancel);
    }
}
