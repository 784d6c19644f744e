using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Ftp.Testing;

/// <summary>A <see cref="Script"/> at work on 127.0.0.1. Disposing of it throws whatever a handler threw.</summary>
public sealed class ScriptedServer : IAsyncDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentQueue<string> commands = new(), transcript = new();
    private readonly SemaphoreSlim seats;
    private readonly Task serving;
    private int connections;

    internal ScriptedServer(Script script)
    {
        Script = script;
        seats = new SemaphoreSlim(script.Admission.Count);
        listener.Start();
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        serving = Task.Run(ServeAsync);
    }

    public string Host { get; } = "127.0.0.1";

    public int Port { get; }

    public string User { get; } = "u";

    public string Password { get; } = "p";

    public MemoryTree Files => Script.Files;

    /// <summary>The lines received so far, over all connections.</summary>
    public IReadOnlyList<string> Commands => [.. commands];

    /// <summary>The first word of each command, in capitals.</summary>
    public IReadOnlyList<string> Verbs => [.. commands.Select(line => line.Split(' ')[0].ToUpperInvariant())];

    /// <summary>How many control connections have been made.</summary>
    public int Connections => Volatile.Read(ref connections);

    /// <summary>Both sides of every conversation, to explain a failure.</summary>
    public string Transcript => string.Join('\n', transcript);

    internal Script Script { get; }

    internal CancellationToken Stopping => stop.Token;

    /// <summary>The URL of a name, with the login.</summary>
    public string Url(string name = "") => $"ftp://{User}:{Password}@{Host}:{Port}/{name}";

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        listener.Dispose();
        await serving;
    }

    internal void Heard(Talk talk, string command)
    {
        commands.Enqueue(command);
        transcript.Enqueue($"{talk.Number}> {command}");
    }

    internal void Said(Talk talk, string reply) => transcript.Enqueue($"{talk.Number}< {reply}");

    private async Task ServeAsync()
    {
        List<Task> talks = [];
        try
        {
            while (true)
            {
                var socket = await listener.AcceptSocketAsync(Stopping);
                var talk = new Talk(this, socket, Interlocked.Increment(ref connections));
                talks.Add(Task.Run(() => HoldAsync(talk)));
            }
        }
        catch (Exception) when (Stopping.IsCancellationRequested)
        {
            await Task.WhenAll(talks);
        }
    }

    private async Task HoldAsync(Talk talk)
    {
        // The wait lets a connection that the client has just closed give up its seat.
        var seated = await seats.WaitAsync(TimeSpan.FromMilliseconds(100));
        try
        {
            await (seated ? talk.RunAsync() : talk.HangUpAsync(Script.Admission.Refusal));
        }
        catch (Exception failure) when (Connection.IsOver(failure))
        {
            transcript.Enqueue($"{talk.Number}  closed");
        }
        finally
        {
            if (seated)
                seats.Release();
            await talk.CloseAsync();
        }
    }
}
