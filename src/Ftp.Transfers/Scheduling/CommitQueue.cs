namespace Ftp.Transfers.Scheduling;

/// <summary>
/// Runs the last step of each copy in the order of the list, however the transfers overlap, so that a marker file
/// never appears before its data. Whoever finishes the oldest copy also runs the steps that were waiting for it.
/// </summary>
internal sealed class CommitQueue
{
    // Each waiting step holds an open file.
    private const int MostWaiting = 256;

    private readonly Lock gate = new();
    private readonly Queue<Ticket> tickets = new();
    private TaskCompletionSource? room;
    private int waiting;
    private bool isDraining;

    /// <summary>Completes when it is all right to begin another copy.</summary>
    public Task WhenRoom
    {
        get
        {
            lock (gate)
            {
                return waiting < MostWaiting
                    ? Task.CompletedTask
                    : (room ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
            }
        }
    }

    /// <summary>Takes the next place in the order.</summary>
    public Ticket Reserve()
    {
        var ticket = new Ticket();
        lock (gate)
            tickets.Enqueue(ticket);
        return ticket;
    }

    /// <summary>Runs a step now if its turn has come, and otherwise leaves it for later. It must not throw.</summary>
    public async Task SubmitAsync(Ticket ticket, Func<Task> step)
    {
        lock (gate)
        {
            ticket.Step = step;
            waiting++;
            if (isDraining)
                return;
            isDraining = true;
        }
        while (TakeDue() is { } due)
            await due();
    }

    /// <summary>Runs the steps that are waiting behind copies which never began.</summary>
    public async Task FlushAsync()
    {
        while (tickets.TryDequeue(out var ticket))
            await (ticket.Step?.Invoke() ?? Task.CompletedTask);
        waiting = 0;
    }

    private Func<Task>? TakeDue()
    {
        lock (gate)
        {
            isDraining = tickets.TryPeek(out var oldest) && oldest.Step is not null;
            if (!isDraining)
                return null;
            waiting--;
            room?.SetResult();
            room = null;
            return tickets.Dequeue().Step;
        }
    }

    internal sealed class Ticket
    {
        public Func<Task>? Step { get; set; }
    }
}
