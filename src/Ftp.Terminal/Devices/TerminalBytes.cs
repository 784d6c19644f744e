using System.Text;
using Ftp.Platform.Descriptors;

namespace Ftp.Terminal.Devices;

/// <summary>Reads and writes a terminal, for which hanging up is no failure but the end of input.</summary>
internal static class TerminalBytes
{
    /// <summary>The next byte, or -1 at end of input.</summary>
    public static int Read(int device)
    {
        try
        {
            Span<byte> one = stackalloc byte[1];
            return Descriptor.Read(device, one) == 1 ? one[0] : -1;
        }
        catch (IOException)
        {
            return -1;
        }
    }

    public static void Write(int device, string text)
    {
        try
        {
            Descriptor.Write(device, Encoding.UTF8.GetBytes(text));
        }
        catch (IOException)
        {
            // Nobody is left to see it.
        }
    }
}
