using Ftp.Shell.Settings;
using Microsoft.Extensions.Logging;

namespace Ftp.Shell.Output;

/// <summary>Shows the library's log as <c>debug</c>, <c>trace</c> and <c>-z debug</c> ask.</summary>
internal sealed class ShellLog(Printer printer, ShellSettings settings) : ILoggerProvider, ILogger
{
    private const int FirstTlsEvent = 100;

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) =>
        logLevel == LogLevel.Trace ? settings.Trace : settings.Debug > 0 || settings.Trace || settings.Tls.IsDebugging;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception,
        Func<TState, Exception?, string> formatter)
    {
        if (eventId.Id is >= FirstTlsEvent and < 2 * FirstTlsEvent && settings.Tls.IsDebugging)
        {
            printer.Aside(formatter(state, exception));
        }
        else if (settings.Debug > 0 || settings.Trace)
        {
            foreach (var line in formatter(state, exception).Split('\n'))
                printer.Line(line);
        }
    }

    public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

    public void Dispose()
    {
    }
}
