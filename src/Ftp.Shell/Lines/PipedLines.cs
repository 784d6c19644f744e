using Ftp.Shell.Interactive;
using Ftp.Shell.Output;

namespace Ftp.Shell.Lines;

/// <summary>A script on standard input. It is shown prompts only if --prompt asked for them.</summary>
internal sealed class PipedLines(InputLines input, Printer printer, Prompts? prompts) : ILineSource
{
    public bool IsTyped => false;

    public string? Place => $"line {input.Number} of standard input";

    public string? ReadCommand(CancellationToken cancel)
    {
        if (prompts is not null)
            printer.Raw(prompts.Current(cancel).Left);
        return input.ReadCommand(cancel);
    }

    public string? ReadLine(CancellationToken cancel) => input.ReadLine(cancel);
}
