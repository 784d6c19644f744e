using System.Security.Cryptography;
using System.Text;

namespace Ftp.Benchmarks;

/// <summary>The files that the workloads move, and the check that they arrived.</summary>
internal static class Samples
{
    private static readonly DateTimeOffset Written = new(2024, 5, 6, 7, 8, 9, TimeSpan.Zero);

    public static Action<Scratch> Binary(int mebibytes) => folder => Repeat(folder, Noise.Bytes(1 << 20), mebibytes);

    /// <summary>About 200 MB of lines like those of a log.</summary>
    public static Action<Scratch> Text(string lineEnd) => folder => Repeat(
        folder,
        Encoding.ASCII.GetBytes(string.Concat(
            Enumerable.Range(0, 15_000).Select(line => new string('x', 20 + (line * 37 % 90)) + lineEnd))),
        times: 200);

    /// <summary>Files of 4 KiB; with one folder they lie at the top.</summary>
    public static Action<Scratch> Tree(int folders, int filesInEach) => root =>
    {
        for (var i = 0; i < folders * filesInEach; i++)
        {
            var folder = i / filesInEach;
            root.Write($"{(folders > 1 ? $"{folder % 10}/{folder}/" : "")}part{i}", Noise.Bytes(4096, i), Written);
        }
    };

    /// <summary>Stands for the names and contents of all that is in a folder.</summary>
    public static string Digest(Scratch folder) => string.Join(' ', Directory
        .GetFiles(folder.Path, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal).Select(path =>
        {
            using var file = File.OpenRead(path);
            return $"{path[folder.Path.Length..]}={Convert.ToHexString(SHA256.HashData(file))}";
        }));

    public static void Empty(Scratch folder) =>
        Run.Program("find", folder.Path, "-mindepth", "1", "-delete").Wait().Check();

    private static void Repeat(Scratch folder, byte[] block, int times)
    {
        using var file = File.OpenWrite(folder.Write("data", ""));
        for (var i = 0; i < times; i++)
            file.Write(block);
    }
}
