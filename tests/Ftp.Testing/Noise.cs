namespace Ftp.Testing;

/// <summary>File contents in which a gap, an overlap or an ASCII transfer shows.</summary>
public static class Noise
{
    /// <summary>The same bytes for the same seed. They start with both kinds of line end.</summary>
    public static byte[] Bytes(int size, int seed = 0)
    {
        var bytes = new byte[size];
        new Random(seed).NextBytes(bytes);
        if (size >= 8)
            "\r\n\n"u8.CopyTo(bytes);
        return bytes;
    }
}
