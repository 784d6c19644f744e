using System.Collections.Concurrent;
using System.Globalization;
using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;
using Ftp.Platform.Processes;

namespace Ftp.Transfers;

/// <summary>
/// A name in a shared store that only one run uses: NAME.MACHINE-PROCESS-MINUTE-RANDOM.SUFFIX, in hexadecimal. Whoever
/// meets one can tell whether its run is over.
/// </summary>
internal sealed partial class TemporaryName : IDisposable
{
    /// <summary>Ends the name of a file that a run has claimed, in order to process and remove it.</summary>
    public const string ClaimSuffix = ".ftp-taken";

    private static readonly TimeSpan LongestRun = TimeSpan.FromDays(1);
    private static readonly uint Machine = Crc32.HashToUInt32(Encoding.UTF8.GetBytes(ProcessIds.Realm)) >> 8;

    // That this process is alive says nothing about a job of it that has failed.
    private static readonly ConcurrentDictionary<string, bool> InUse = new();

    private readonly string tag;

    public TemporaryName(string path, string suffix, TimeProvider clock)
    {
        var minute = clock.GetUtcNow().ToUnixTimeSeconds() / 60;
        tag = $"{Machine:x6}-{Environment.ProcessId:x}-{minute:x}-{Random.Shared.Next(1 << 24):x6}";
        InUse[tag] = true;
        // A claim must keep the whole name, to be collected under it later.
        Path = suffix == ClaimSuffix ? $"{path}.{tag}{suffix}" : StorePath.WithSuffix(path, $".{tag}{suffix}");
    }

    public string Path { get; }

    public static bool IsClaim(string path) => path.EndsWith(ClaimSuffix, StringComparison.Ordinal);

    /// <summary>Whether it is the temporary name of some run, as opposed to a plain NAME.ftp-part.</summary>
    public static bool IsTagged(string path) => Tagged().IsMatch(path);

    /// <summary>Whether it is an upload that its run will never finish.</summary>
    public static bool IsLeftover(string name, TimeProvider clock) =>
        StorePath.IsPart(name) && StorePath.IsSafeName(name) && IsTagged(name) && IsStale(name, clock);

    /// <summary>The path that a claim was made for. Any other path stays as it is.</summary>
    public static string Unclaimed(string path) => !IsClaim(path) ? path
        : Tagged().Match(path) is { Success: true } match ? path[..match.Index] : path[..^ClaimSuffix.Length];

    /// <summary>Whether the run that made the name has ended. On another machine, only its age can show that.</summary>
    public static bool IsStale(string path, TimeProvider clock)
    {
        if (Tagged().Match(path) is not { Success: true } match)
            return true;
        var (machine, process, minute) = (Number("machine"), (int)Number("process"), Number("minute"));
        if (machine == Machine && process == Environment.ProcessId)
            return !InUse.ContainsKey(match.Groups["tag"].Value);
        return (machine == Machine && !ProcessIds.IsAlive(process))
            || (clock.GetUtcNow().ToUnixTimeSeconds() / 60) - minute > LongestRun.TotalMinutes;

        long Number(string group) => long.Parse(match.Groups[group].ValueSpan, NumberStyles.AllowHexSpecifier);
    }

    public void Dispose() => InUse.TryRemove(tag, out _);

    [GeneratedRegex(
        @"\.(?<tag>(?<machine>[0-9a-f]{6})-(?<process>[0-9a-f]{1,7})-(?<minute>[0-9a-f]{1,8})-[0-9a-f]{6})"
        + @"\.ftp-(part|taken)\z")]
    private static partial Regex Tagged();
}
