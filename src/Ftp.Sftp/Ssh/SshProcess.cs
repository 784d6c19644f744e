using Ftp.Platform;
using Ftp.Platform.Processes;
using Ftp.Transfers;
using Microsoft.Extensions.Logging;

namespace Ftp.Sftp.Ssh;

/// <summary>A running ssh, and what it has complained of.</summary>
internal sealed class SshProcess
{
    private const int KeptLines = 24, LongestLine = 400;
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(1);

    private readonly ChildProcess child;
    private readonly Thread listener;
    private readonly Queue<string> said = new();
    private readonly Lock gate = new();
    private bool isReaped;

    public SshProcess(SshCommand command, IReadOnlyDictionary<string, string> environment)
    {
        var logger = command.Options.Logger;
        try
        {
            var words = command.Words;
            var line = string.Join(' ', words);
            logger.Running(line);
            child = ChildProcess.StartPiped(words, environment);
        }
        catch (IOException failure)
        {
            var reason = Errno.Of(failure) == Errno.NoSuchFile ? "it was not found" : Errno.Describe(failure);
            throw new StoreException(
                StoreError.ConnectionLost, $"SFTP needs the program {command.Options.Command[0]}: {reason}")
            {
                IsTransient = false,
                IsFatal = true,
            };
        }
        listener = new Thread(() => Listen(logger)) { IsBackground = true };
        listener.Start();
    }

    public Stream Input => child.Input;

    public Stream Output => child.Pipe;

    /// <summary>Drops what it has said so far, such as a banner, which explains no later failure.</summary>
    public void ForgetComplaints()
    {
        lock (gate)
            said.Clear();
    }

    /// <summary>Why it has ended, in its own words. To be called once its output has ended.</summary>
    public StoreException Explain(string host, bool wasConnected)
    {
        listener.Join(LastWords);
        string[] lines;
        lock (gate)
            lines = [.. said];
        var kind = wasConnected ? StoreError.ConnectionLost
            : Says("Host key verification failed") || Says("Unable to negotiate") ? StoreError.Security
            : Says("Permission denied (") || Says("authentication failures") || Says("Permission denied, please")
                ? StoreError.Login
            : StoreError.ConnectionLost;
        var what = wasConnected ? $"the connection to {host} was lost"
            : kind == StoreError.Login ? $"cannot log in to {host}"
            : $"cannot connect to {host}";
        return new StoreException(kind, lines.Length == 0 ? what : $"{what}: {string.Join('\n', lines)}");

        bool Says(string words) => Array.Exists(lines, line => line.Contains(words, StringComparison.Ordinal));
    }

    public void Terminate()
    {
        lock (gate)
        {
            if (!isReaped)
                child.Terminate();
        }
    }

    /// <summary>Ends it if need be, and waits for that.</summary>
    public void Reap()
    {
        Terminate();
        lock (gate)
            isReaped = true;
        child.Wait();
    }

    // A server decides how much ssh prints, so neither the lines nor their number may grow without bound.
    private void Listen(ILogger logger)
    {
        using var errors = new StreamReader(child.Errors);
        var line = new System.Text.StringBuilder();
        for (var next = 0; next >= 0;)
        {
            next = errors.Read();
            if (next is not ('\n' or -1))
            {
                if (line.Length < LongestLine)
                    line.Append((char)next);
                continue;
            }
            // It frames its warnings with at signs.
            var text = line.ToString().Trim('@', ' ', '\r');
            line.Clear();
            if (text == "")
                continue;
            logger.SshSaid(text);
            lock (gate)
            {
                said.Enqueue(text);
                if (said.Count > KeptLines)
                    said.Dequeue();
            }
        }
    }
}
