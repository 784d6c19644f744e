using Ftp.Data;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Server.Transfers;

/// <summary>A file as TYPE A sends it: each line ends in one CR LF, whether it is stored with LF or CR LF.</summary>
internal static class NetworkText
{
    /// <summary>Converts one piece, into an output of twice its size. Returns the length written.</summary>
    public static int Convert(ReadOnlySpan<byte> piece, Span<byte> output, ref bool followsReturn)
    {
        var written = 0;
        while (!piece.IsEmpty)
        {
            if (followsReturn && piece[0] == '\n')
            {
                output[written++] = piece[0];
                piece = piece[1..];
            }
            var length = piece.IndexOf((byte)'\r') + 1;
            followsReturn = length > 0;
            var part = followsReturn ? piece[..length] : piece;
            written += LineEnds.ToNetwork(part, output[written..]);
            piece = piece[part.Length..];
        }
        return written;
    }

    public static int Length(ReadOnlySpan<byte> text) => text.Length + text.Count((byte)'\n') - text.Count("\r\n"u8);

    /// <summary>The offset in a file that so many bytes of its network form reach. Null if it is shorter.</summary>
    public static long? FileOffset(SafeFileHandle file, long networkBytes)
    {
        Span<byte> piece = stackalloc byte[16 << 10];
        long offset = 0;
        var followsReturn = false;
        while (networkBytes > 0)
        {
            var count = RandomAccess.Read(file, piece, offset);
            if (count == 0)
                return null;
            for (var i = 0; i < count && networkBytes > 0; i++, offset++)
            {
                networkBytes -= piece[i] == '\n' && !followsReturn ? 2 : 1;
                followsReturn = piece[i] == '\r';
            }
        }
        // Below zero, the place is between a CR and its LF, and that LF is still to come.
        return offset + networkBytes;
    }
}
