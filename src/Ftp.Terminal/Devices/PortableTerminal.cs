using System.Text;

namespace Ftp.Terminal.Devices;

#pragma warning disable RS0030 // Console is the portable twin.

/// <summary>The terminal where termios is missing.</summary>
internal static class PortableTerminal
{
    public static (int Columns, int Rows) Size =>
        Console.IsOutputRedirected ? (0, 0) : (Console.WindowWidth, Console.WindowHeight);

    public static bool TryReadSecret(string prompt, CancellationToken cancel, out string? secret)
    {
        secret = null;
        if (Console.IsInputRedirected)
            return false;
        Console.Error.Write(prompt);
        try
        {
            secret = ReadUnechoedLine(cancel);
            return true;
        }
        finally
        {
            Console.Error.WriteLine();
        }
    }

    private static string? ReadUnechoedLine(CancellationToken cancel)
    {
        var line = new StringBuilder();
        while (true)
        {
            // ReadKey cannot be cancelled.
            while (!Console.KeyAvailable && !cancel.WaitHandle.WaitOne(20))
                continue;
            cancel.ThrowIfCancellationRequested();
            switch (Console.ReadKey(intercept: true).KeyChar)
            {
                case '\r' or '\n':
                    return line.ToString();
                case '\x04' when line.Length == 0:
                    return null;
                case '\b' or '\x7f':
                    line.Length = Math.Max(0, line.Length - 1);
                    break;
                case not '\0' and var typed:
                    line.Append(typed);
                    break;
            }
        }
    }
}
