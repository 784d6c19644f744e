namespace Ftp.Terminal;

/// <summary>The text before the line, and that at the right margin. Both may hold colour codes.</summary>
internal sealed record Prompt(string Left, string Right = "");

/// <summary>Lets a person type a line.</summary>
internal interface ILineEditor
{
    /// <summary>Null at end of input. The caller adds the line to the history, if it is safe to keep.</summary>
    /// <exception cref="OperationCanceledException">The line has been dropped.</exception>
    string? ReadLine(Prompt prompt, CancellationToken cancel);
}
