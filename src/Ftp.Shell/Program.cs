using System.IO.Abstractions;
using Ftp.Cli;
using Ftp.Platform.Descriptors;
using Ftp.Platform.Files;
using Ftp.Platform.Processes;
using Ftp.Sftp;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Startup;
using Ftp.Terminal;

namespace Ftp.Shell;

internal static class Program
{
    // EX_SOFTWARE of sysexits.h.
    private const int InternalError = 70;

    private static async Task<int> Main(string[] arguments)
    {
        if (SshAskPass.TryRun(arguments) is { } status)
            return status;
        NativeHeap.ShareAmongThreads();
        JobLimits.AllowThreads();
        using var terminal = new UserTerminal();
        var settings = new ShellSettings();
        var printer = new Printer(StandardStreams.OpenOutput(), StandardStreams.OpenError(), settings)
        {
            UsesColour = terminal.UsesColour,
        };
        try
        {
            var invocation = CommandLine.Parse(Environment.GetCommandLineArgs()[0], arguments);
            if (invocation.Answer is { } answer)
            {
                printer.Raw(answer.ReplaceLineEndings());
                printer.ThrowIfBroken();
                return 0;
            }
            var host =
                new ShellEnvironment(new Disk(new FileSystem()), Environment.GetEnvironmentVariable, terminal, printer);
            return (int)await Wiring.Build(invocation, settings, host).RunAsync();
        }
        catch (OutputClosedException)
        {
            return (int)ExitCode.Local;
        }
        catch (Exception failure) when (Failure.IsExpected(failure))
        {
            printer.Failure(failure);
            return (int)Failure.CodeOf(failure);
        }
        catch (Exception fault)
        {
            printer.Warn($"internal error: {fault.GetType().Name}: {Printer.Describe(fault)}");
            return InternalError;
        }
    }
}
