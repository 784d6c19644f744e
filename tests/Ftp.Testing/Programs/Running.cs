using System.Buffers;
using System.Diagnostics;
using System.Text;

namespace Ftp.Testing;

/// <summary>Signals, with their numbers on Linux.</summary>
public enum Signal
{
    HangUp = 1,
    Interrupt = 2,
    Quit = 3,
    Kill = 9,
    User1 = 10,
    User2 = 12,
    Terminate = 15,
    Continue = 18,
    Stop = 19,
}

/// <summary>A started program. Disposing of it kills it and its children.</summary>
public sealed class Running : IDisposable
{
    private readonly Run run;
    private readonly Process process;
    private readonly ArrayBufferWriter<byte> output = new(), error = new();
    private readonly Task ended;
    private Task written = Task.CompletedTask;
    private bool disposed;

    internal Running(Run run, Process process)
    {
        (this.run, this.process, Id) = (run, process, process.Id);
        ended = Task.WhenAll(
            Task.Run(() => CollectAsync(process.StandardOutput.BaseStream, output)),
            Task.Run(() => CollectAsync(process.StandardError.BaseStream, error)),
            Task.Run(() => process.WaitForExitAsync()));
        Write(run.InputBytes);
    }

    public int Id { get; }

    public bool HasExited => process.HasExited;

    /// <summary>The standard output so far.</summary>
    public string Out => Encoding.UTF8.GetString(Copy(output));

    /// <summary>The standard error so far.</summary>
    public string Error => Encoding.UTF8.GetString(Copy(error));

    public void Write(string text) => Write(Encoding.UTF8.GetBytes(text));

    /// <summary>Queues bytes for the standard input, so it never blocks.</summary>
    public void Write(byte[] bytes) => Feed(input => input.WriteAsync(bytes));

    public void CloseInput() => Feed(input => input.DisposeAsync());

    /// <summary>Waits until the standard output or error holds the text.</summary>
    public void WaitFor(string text)
    {
        bool Seen() => Out.Contains(text) || Error.Contains(text);
        var clock = Stopwatch.StartNew();
        while (!Seen() && !ended.IsCompleted && clock.Elapsed < run.Limit)
            Thread.Sleep(5);
        if (!Seen())
            throw new TimeoutException($"{run} did not print \"{text}\":\n{Out}{Error}");
    }

    /// <summary>Signals the program alone.</summary>
    public void Send(Signal signal)
    {
        if (!disposed && !HasExited)
            _ = Posix.Kill(Id, (int)signal);
    }

    /// <summary>Sends SIGKILL to the program and its children.</summary>
    public void Kill()
    {
        Send(Signal.Kill);
        if (!disposed)
            _ = Posix.Kill(-Id, (int)Signal.Kill);
    }

    public RunResult Wait(bool closeInput = true) => WaitAsync(closeInput).GetAwaiter().GetResult();

    /// <summary>Waits for the program to end, and for the end of its output.</summary>
    public async Task<RunResult> WaitAsync(bool closeInput = true)
    {
        if (closeInput)
            CloseInput();
        try
        {
            await ended.WaitAsync(run.Limit).ConfigureAwait(false);
        }
        catch (TimeoutException)
        {
            Kill();
            throw new TimeoutException($"{run} did not end in {run.Limit.TotalSeconds} s:\n{Out}{Error}");
        }
        return new RunResult(process.ExitCode, Copy(output), Error);
    }

    public void Dispose()
    {
        if (disposed)
            return;
        Kill();
        disposed = true;
        process.WaitForExit();
        process.StandardInput.BaseStream.Dispose();
        process.StandardOutput.Dispose();
        process.StandardError.Dispose();
        process.Dispose();
    }

    private static async Task CollectAsync(Stream source, ArrayBufferWriter<byte> collected)
    {
        var buffer = new byte[64 << 10];
        while (await source.ReadAsync(buffer) is > 0 and var count)
        {
            lock (collected)
                collected.Write(buffer.AsSpan(0, count));
        }
    }

    private static byte[] Copy(ArrayBufferWriter<byte> collected)
    {
        lock (collected)
            return collected.WrittenSpan.ToArray();
    }

    // Nothing observes a failed write: a program is free to end without reading its input.
    private void Feed(Func<Stream, ValueTask> step)
    {
        var input = process.StandardInput.BaseStream;
        written = written.ContinueWith(_ => step(input).AsTask(), TaskScheduler.Default).Unwrap();
    }
}
