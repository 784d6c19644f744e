using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Cli.Text;
using Ftp.Shell.Fetching;
using Ftp.Shell.Jobs;
using Ftp.Shell.Lines;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;

namespace Ftp.Shell.Startup;

/// <summary>One run of the program: the start-up file, the operands, the commands, and the exit status.</summary>
internal sealed class Run(
    Invocation invocation, ShellEnvironment host, ShellSettings settings, Interpreter interpreter, Outcome outcome,
    OpenCommand openCommand, Connections connections, Fetcher fetcher, Signals signals, ILineSource standardInput,
    BackgroundJobs background, Opening opening, InputLines input)
{
    public async Task<ExitCode> RunAsync()
    {
        using (signals)
        {
            try
            {
                signals.Listen();
                try
                {
                    await WorkAsync();
                }
                catch (Exception failure) when (Failure.IsExpected(failure))
                {
                    Report(failure);
                }
                await background.WaitForAllAsync(standardInput.IsTyped, signals.Interrupted);
            }
            catch (OperationCanceledException)
            {
                host.Printer.Warn("interrupted");
                outcome.Record(ExitCode.Interrupted);
                return ExitCode.Interrupted;
            }
            finally
            {
                await background.KillAllAsync();
                await Task.WhenAll(connections.CloseAsync(onProxy: true), openCommand.CloseAsync(onProxy: false));
            }
        }
        host.Printer.ThrowIfBroken();
        return invocation.ExitsZero ? ExitCode.Success : outcome.Status;
    }

    private void Report(Exception failure)
    {
        host.Printer.Failure(failure);
        outcome.Record(Failure.CodeOf(failure));
        if (outcome.Status == ExitCode.Login && invocation.Scripts.Count > 0 && openCommand.HasSkippedLogin)
            host.Printer.Warn("no user was named; write USER@HOST, add the host to ~/.netrc, or use -a");
    }

    private async Task WorkAsync()
    {
        // Read first, so that a script that is missing costs no connection.
        var scripts = invocation.Scripts.ConvertAll(script => script switch
        {
            ("-", true) => standardInput,
            (var path, true) => ListedLines.OfFile(host.Disk, path),
            var (text, _) => new ListedLines([text.TrimEnd('\r', '\n')]),
        });
        await RunStartupFileAsync();
        if (invocation.FtpExeScript is { } file)
        {
            input.StartWith(TextLines.OfFile(host.Disk, file, keepBytes: true));
            scripts.Add(new FtpExeScript(input, file, host.Disk.Files.Directory.GetCurrentDirectory()));
            // A script that does not say bye hands over to whoever is at the keyboard.
            if (standardInput.IsTyped)
                scripts.Add(standardInput);
        }

        if (invocation.UploadTo is not null || invocation.Operands.Exists(Fetcher.IsFetch))
        {
            if (!await fetcher.RunAsync(signals.Interrupted) && scripts.Count == 0)
                return;
        }
        else if (invocation.Operands.Count > 0)
        {
            await OpenAsync();
        }
        foreach (var source in scripts.DefaultIfEmpty(standardInput))
            await ReadAsync(source);
    }

    // It is muted, since scripts that know nothing of it read our output. The command line wins over it.
    private async Task RunStartupFileAsync()
    {
        var path = new UserFolders(host.Environment).ConfigFile("startup");
        if (invocation.SkipsStartupFile || host.IsEmacs(settings) || path is null || !host.Disk.IsFile(path))
            return;
        host.Printer.IsMuted = true;
        try
        {
            await interpreter.RunNestedAsync(ListedLines.OfFile(host.Disk, path), signals.Interrupted);
        }
        finally
        {
            host.Printer.IsMuted = false;
        }
        settings.HasChosenDataMode = false;
        invocation.ApplyTo(settings);
    }

    private async Task OpenAsync()
    {
        if (invocation.Operands.Count > 2 || invocation.Output is not null)
            throw Failure.Usage("expected a host and perhaps a port, or URLs, which -o needs; try ftp --help");
        var site = Site.Parse(invocation.Operands[0], invocation.Operands is [_, var port] ? Values.Port(port) : null);
        await UntilInterruptedAsync(input.IsTerminal && invocation.Scripts.Count == 0, async cancel =>
        {
            try
            {
                await openCommand.OpenAsync(opening.Resolve(site), onProxy: false, cancel);
            }
            catch (Exception failure) when (Failure.IsExpected(failure))
            {
                outcome.Handle(failure, isOfTransfer: true);
            }
        });
    }

    private async Task ReadAsync(ILineSource source)
    {
        for (var hasEnded = false; !hasEnded && !interpreter.HasQuit;)
        {
            await UntilInterruptedAsync(source.IsTyped, async cancel =>
            {
                background.Announce(source.IsTyped);
                if (source.ReadCommand(cancel) is { } line)
                    await interpreter.RunLineAsync(line, source, cancel);
                else
                    hasEnded = true;
            });
        }
    }

    // Ctrl-C ends a script, but brings a person back to the prompt.
    private async Task UntilInterruptedAsync(bool isTyped, Func<CancellationToken, Task> step)
    {
        try
        {
            await step(signals.Interrupted);
        }
        catch (OperationCanceledException) when (isTyped)
        {
            host.Printer.EndMarks();
        }
        if (isTyped)
            signals.Rearm();
    }
}
