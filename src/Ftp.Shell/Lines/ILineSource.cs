using Ftp.Cli.Text;
using Ftp.Platform;
using Ftp.Platform.Files;

namespace Ftp.Shell.Lines;

/// <summary>Where commands come from: the terminal, a pipe, a file or a macro.</summary>
internal interface ILineSource
{
    /// <summary>Whether a person is typing these lines.</summary>
    bool IsTyped { get; }

    /// <summary>Whether a backslash is part of a path, and quotes nothing.</summary>
    bool HasDosPaths => LocalSystem.HasDosPaths;

    /// <summary>The file and line of the last line, for messages; null if it has none.</summary>
    string? Place { get; }

    /// <summary>The next command, after a prompt if one is due; null at the end.</summary>
    string? ReadCommand(CancellationToken cancel);

    /// <summary>The next line as it is, for the body of a macro; null at the end.</summary>
    string? ReadLine(CancellationToken cancel);
}

/// <summary>Lines that are all known beforehand.</summary>
internal sealed class ListedLines(IReadOnlyList<string> lines, string? file = null) : ILineSource
{
    private int next;

    public bool IsTyped => false;

    public string? Place => file is null ? null : $"{file}:{next}";

    public static ListedLines OfFile(Disk disk, string path) =>
        new(TextLines.OfFile(disk, path, keepBytes: true), path);

    public string? ReadCommand(CancellationToken cancel) => ReadLine(cancel);

    public string? ReadLine(CancellationToken cancel) => next < lines.Count ? lines[next++] : null;
}
