using System.Buffers;
using System.Security.Cryptography;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Server.Files;

/// <summary>The algorithms of HASH, and the one that the client has chosen.</summary>
internal sealed class Checksums
{
    private static readonly IReadOnlyList<string> Known = ["SHA-256", "SHA-512", "SHA-1", "MD5"];

    public string Chosen { get; private set; } = Known[0];

    /// <summary>For FEAT: every algorithm, with a star on the chosen one.</summary>
    public string Offer => string.Join(';', Known.Select(name => name == Chosen ? $"{name}*" : name));

    public bool Choose(string name)
    {
        var known = Known.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        Chosen = known ?? Chosen;
        return known is not null;
    }

    /// <summary>A file's checksum in hexadecimal, and the number of bytes that it covers.</summary>
    public static (string Digest, long Length) Of(SafeFileHandle file, string algorithm)
    {
        using var hash = IncrementalHash.CreateHash(new HashAlgorithmName(algorithm.Replace("-", "")));
        using var memory = MemoryPool<byte>.Shared.Rent(64 << 10);
        long length = 0;
        for (int count; (count = RandomAccess.Read(file, memory.Memory.Span, length)) > 0; length += count)
            hash.AppendData(memory.Memory.Span[..count]);
        return (Convert.ToHexStringLower(hash.GetHashAndReset()), length);
    }
}
