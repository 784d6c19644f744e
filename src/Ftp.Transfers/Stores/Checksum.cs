using System.IO.Hashing;
using System.Security.Cryptography;
using Ftp.Platform.Tls;

namespace Ftp.Transfers;

/// <summary>A digest of a file. MD5 and CRC32 guard against accidents, which is all that is asked of them.</summary>
/// <param name="Algorithm">SHA-512, SHA-256, SHA-1, MD5 or CRC32.</param>
/// <param name="Value">In lowercase hexadecimal digits.</param>
public sealed record Checksum(string Algorithm, string Value)
{
    /// <summary>Computes the checksum of the rest of a stream.</summary>
    public static async Task<Checksum> ComputeAsync(Stream content, string algorithm, CancellationToken cancel)
    {
        if (algorithm == "CRC32")
        {
            var crc = new Crc32();
            await crc.AppendAsync(content, cancel);
            return new Checksum(algorithm, crc.GetCurrentHashAsUInt32().ToString("x8"));
        }
        if (!SystemCrypto.IsAvailable)
        {
            var reason = $"cannot compute {algorithm}: {SystemCrypto.Missing}";
            throw new StoreException(StoreError.Refused, reason) { IsLocal = true };
        }
        var name = new HashAlgorithmName(algorithm.Replace("-", ""));
        var digest = await CryptographicOperations.HashDataAsync(name, content, cancel);
        return new Checksum(algorithm, Convert.ToHexStringLower(digest));
    }
}
