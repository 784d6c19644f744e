using System.Text;
using Ftp.Cli;
using Ftp.Platform.Files;
using Ftp.Transfers;

namespace Ftp.Shell.Output;

/// <summary>
/// The file of --report. Each line is appended in one write when its transfer ends, so a kill loses none, and several
/// runs can share the file.
/// </summary>
internal sealed class Report
{
    private readonly Lock turn = new();
    private readonly Action<string> append;

    /// <summary>Fails now if the file cannot be written, before anything has moved. "-" is standard output.</summary>
    public Report(Disk disk, string path, Printer printer)
    {
        if (path == "-")
        {
            append = printer.Line;
            return;
        }
        var here = Failure.Naming(path, () => disk.At("."));
        append = line => Append(line + "\n");
        Append("");

        void Append(string text) => Failure.Naming(path, () =>
        {
            using var file = here.OpenToAppend(path);
            file.Write(Encoding.UTF8.GetBytes(text).AsSpan());
        });
    }

    public void Add(CopyRequest request, bool isUpload, CopyOutcome outcome, long bytes, string host)
    {
        var line = JsonLines.Of(request, isUpload, outcome, bytes, host, DateTimeOffset.UtcNow);
        lock (turn)
            append(line);
    }
}
