using System.IO.Abstractions;
using Ftp.Platform.Descriptors;
using Ftp.Platform.Processes;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Startup;
using Ftp.Terminal;
using Ftp.Transfers;

namespace Ftp.Shell;

internal static class Program
{
    // One may be blocked on a line of input or on a child, and the other then serves signals and timers.
    private const int LeastThreads = 2;

    // EX_SOFTWARE of sysexits.h.
    private const int InternalError = 70;

    private static async Task<int> Main(string[] arguments)
    {
        NativeHeap.ShareAmongThreads();
        ThreadPool.SetMinThreads(LeastThreads, LeastThreads);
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
                printer.Raw(answer);
                printer.ThrowIfBroken();
                return 0;
            }
            var host = new Surroundings(new FileSystem(), Environment.GetEnvironmentVariable, terminal, printer);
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
