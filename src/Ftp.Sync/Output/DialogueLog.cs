using Microsoft.Extensions.Logging;

namespace Ftp.Sync.Output;

/// <summary>Shows the commands and replies that the library logs. It has left the password out.</summary>
internal sealed class DialogueLog(Report report) : ILogger
{
    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Debug;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception,
        Func<TState, Exception?, string> formatter)
    {
        foreach (var line in formatter(state, exception).Split('\n'))
            report.Say(Level.Actions, line);
    }

    public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;
}
