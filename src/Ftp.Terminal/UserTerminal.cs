using Ftp.Platform.Descriptors;
using Ftp.Platform.Terminals;
using Ftp.Terminal.Devices;

namespace Ftp.Terminal;

#pragma warning disable CA1822 // Whoever asks about the terminal is handed it, even where the kernel holds the answer.

/// <summary>The user's terminal. Nothing is touched until it is used, and its modes are restored on any exit.</summary>
internal sealed class UserTerminal : IDisposable
{
    public const int Input = 0, Output = 1, Error = 2;

    private readonly bool outputIsTerminal = StandardStreams.OutputIsTerminal;

    /// <summary>The columns of standard output, or 80 if that is not known.</summary>
    public int Width => Size.Columns is > 0 and var columns ? columns : 80;

    /// <summary>The rows of standard output, or 24 if that is not known.</summary>
    public int Height => Size.Rows is > 0 and var rows ? rows : 24;

    /// <summary>False while our output would land among that of another job.</summary>
    public bool IsForeground => !TerminalDevice.IsInBackground(Output) && !TerminalDevice.IsInBackground(Error);

    /// <summary>Whether escape codes would show as rubbish.</summary>
    public bool IsDumb { get; } =
        Variable("TERM") == "dumb" || (Variable("TERM") == "" && TerminalDevice.NeedsName)
        || Variable("INSIDE_EMACS") != "" || Variable("EMACS") == "t";

    /// <summary>Whether standard output is a terminal that understands escape codes.</summary>
    public bool CanDraw => !IsDumb && outputIsTerminal;

    public bool UsesColour => CanDraw && Variable("NO_COLOR") == "";

    public ModeKeeper Modes { get; } = new();

    public TypeAhead TypeAhead { get; } = new();

    private static (int Columns, int Rows) Size =>
        TerminalModes.IsSupported ? TerminalDevice.SizeOf(Output) : PortableTerminal.Size;

    /// <summary>
    /// Asks on the controlling terminal, without echo. False if there is none. The secret is null at end of input.
    /// </summary>
    public bool TryReadSecret(string prompt, CancellationToken cancel, out string? secret)
    {
        if (!TerminalModes.IsSupported)
            return PortableTerminal.TryReadSecret(prompt, cancel, out secret);
        secret = null;
        if (TerminalDevice.OpenControlling() is not { } device)
            return false;
        try
        {
            secret = new SecretReader(device, Modes, TypeAhead).Read(prompt, cancel);
            return true;
        }
        finally
        {
            TerminalDevice.CloseControlling(device);
        }
    }

    /// <summary>Remembers the modes now and puts them back on Dispose, for a child may leave them changed.</summary>
    public IDisposable GuardModes() =>
        Modes.Guard(StandardStreams.InputIsTerminal ? Input : outputIsTerminal ? Output : Error);

    public void Dispose() => Modes.Dispose();

    private static string Variable(string name) => Environment.GetEnvironmentVariable(name) ?? "";
}
