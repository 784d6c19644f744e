using System.IO.Abstractions;
using System.Text;
using Ftp.Transfers;
using Ftp.Transfers.Files;

namespace Ftp.Shell.Output;

/// <summary>The file of --report. Each line is appended when its transfer ends, so a kill loses none.</summary>
internal sealed class Report
{
    private readonly Lock turn = new();
    private readonly Action<string> append;

    /// <summary>Fails now if the file cannot be written, before anything has moved. "-" is standard output.</summary>
    public Report(IFileSystem files, string path, Printer printer)
    {
        var fullPath = files.Path.GetFullPath(path);
        append = path == "-"
            ? printer.Line
            : line => Failure.Naming(
                path, () => files.File.AppendAllBytes(fullPath, Encoding.UTF8.GetBytes(line + "\n")));
        if (path != "-")
            Failure.Naming(path, () => files.File.AppendAllBytes(fullPath, Array.Empty<byte>()));
    }

    public void Add(FileMove move, MoveOutcome outcome, long bytes, string host)
    {
        var line = JsonLines.Of(move, outcome, bytes, host, DateTimeOffset.UtcNow);
        lock (turn)
            append(line);
    }
}
