using System.Text;
using Ftp.Cli;
using Ftp.Platform;
using Ftp.Sync.Arguments;
using Ftp.Terminal;
using Ftp.Transfers;

namespace Ftp.Sync.Output;

/// <summary>How many times -V must be given for something to be said.</summary>
internal enum Level
{
    Actions,
    Matches,
    Details,
    Everything,
    Matching,
}

/// <summary>All that the user is told, and the exit status that goes with it. Any thread may call it.</summary>
/// <param name="output">Standard output.</param>
/// <param name="errors">Standard error.</param>
/// <param name="outputIsLog">Whether the output is a file of its own, which should tell of errors too.</param>
internal sealed class Report(Stream output, Stream errors, bool outputIsLog)
{
    private readonly Lock turn = new();
    private readonly HashSet<Exception> failures = [];
    private bool isOutputBroken;
    private int put, got;

    public int Verbosity { get; set; }

    /// <summary>The remote working folder, if the server tells it.</summary>
    public string? RemoteRoot { get; set; }

    /// <summary>The kind of the first failure.</summary>
    public ExitCode Status { get; private set; }

    public string InFull(string remotePath) =>
        remotePath == "" ? RemoteRoot ?? "." : StorePath.Join(RemoteRoot, remotePath);

    public bool Shows(Level level) => Verbosity >= (int)level;

    public void Say(Level level, string line)
    {
        if (!Shows(level))
            return;
        lock (turn)
        {
            // The transfers matter more than the lines about them, so they go on.
            if (isOutputBroken || Write(output, line) is not { } failure)
                return;
            isOutputBroken = true;
            Fail(new Failure(ExitCode.Local, $"cannot write the output: {Errno.Describe(failure)}"));
        }
    }

    /// <summary>Goes to standard error alone.</summary>
    public void Aside(string line)
    {
        lock (turn)
            Write(errors, line);
    }

    public void Warn(string message) => Complain($"warning: {message}");

    /// <summary>Shows and counts a failure, but only once: that of a file may go on to end the run.</summary>
    public void Fail(Exception failure, string? message = null)
    {
        lock (turn)
        {
            if (!failures.Add(failure))
                return;
            if (Status == ExitCode.Success || failure is OperationCanceledException)
                Status = Failure.CodeOf(failure);
            Complain(message ?? failure.Message);
        }
    }

    public void Count(Ways way) => Interlocked.Increment(ref way == Ways.Put ? ref put : ref got);

    public void SayCounts()
    {
        if (put > 0)
            Say(Level.Matches, $"{put,9} file(s) put");
        if (got > 0)
            Say(Level.Matches, $"{got,9} file(s) got");
        Say(Level.Matches, $"{failures.Count,9} error(s)");
    }

    private static IOException? Write(Stream stream, string line)
    {
        try
        {
            stream.Write(Encoding.UTF8.GetBytes(Printable.Escape(line) + Environment.NewLine));
            return null;
        }
        catch (IOException failure)
        {
            return failure;
        }
    }

    private void Complain(string message)
    {
        Aside($"ftpx: {message}");
        if (outputIsLog)
            Say(Level.Actions, $"ftpx: {message}");
    }
}
