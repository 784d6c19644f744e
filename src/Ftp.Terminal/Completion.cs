namespace Ftp.Terminal;

/// <summary>Finds what may follow. It may block, and is cancelled by Ctrl-C.</summary>
internal delegate Completion Completer(string lineBeforeCursor, CancellationToken cancel);

/// <summary>The choices for the word that runs from Start to the cursor.</summary>
internal sealed record Completion(int Start, IReadOnlyList<Choice> Choices);

/// <summary>One way to complete a word.</summary>
/// <param name="Insert">Replaces the word, and is already quoted.</param>
/// <param name="Display">Stands for the choice in a list.</param>
/// <param name="IsFinal">Whether the word is then whole, so that a space follows it.</param>
internal sealed record Choice(string Insert, string Display, bool IsFinal);
