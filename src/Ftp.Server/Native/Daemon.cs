using System.Runtime.InteropServices;
using Ftp.Platform.Descriptors;

namespace Ftp.Server.Native;

/// <summary>What a server does to its own process and to the children that it knows by their ids.</summary>
internal static partial class Daemon
{
    private const int NoHang = 1, SigKill = 9, SigTerm = 15, SetDescriptorFlags = 2, CloseOnExec = 1;
    private const int SigHangUp = 1, SigFileSize = 25, Ignore = 1;

    public static string OwnProgram => Environment.ProcessPath ?? "/proc/self/exe";

    /// <summary>Leaves the terminal's session, so that its hangup and its Ctrl-C do not reach us.</summary>
    public static void LeaveTerminal() => _ = setsid();

    /// <summary>Points a descriptor at /dev/null.</summary>
    public static void Silence(int descriptor)
    {
        using var nothing = File.OpenHandle("/dev/null", FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        _ = dup2((int)nothing.DangerousGetHandle(), descriptor);
    }

    /// <summary>Puts a descriptor in the place of another, which is thereby closed.</summary>
    public static void Move(int descriptor, int place)
    {
        if (dup2(descriptor, place) < 0)
            throw new IOException($"cannot replace descriptor {place}");
        Descriptor.Close(descriptor);
        KeepFromChildren(place);
    }

    public static void KeepFromChildren(int descriptor) => _ = fcntl(descriptor, SetDescriptorFlags, CloseOnExec);

    /// <summary>Has the kernel end this process after so long, whatever it is stuck in. Zero calls that off.</summary>
    public static void DieAfter(TimeSpan time) => _ = alarm((uint)time.TotalSeconds);

    /// <summary>Makes a write beyond the limit on file sizes fail, where it would otherwise end the process.</summary>
    public static void SurviveFileSizeLimit() => _ = signal(SigFileSize, Ignore);

    public static void IgnoreHangUp() => _ = signal(SigHangUp, Ignore);

    /// <summary>Collects one child that has ended, without waiting, and returns its id.</summary>
    public static int? Reap() => waitpid(-1, out _, NoHang) is > 0 and var id ? id : null;

    public static void AskToEnd(int child) => _ = kill(child, SigTerm);

    public static void KillAndReap(int child)
    {
        _ = kill(child, SigKill);
        _ = waitpid(child, out _, 0);
    }

    /// <summary>The TCP port that services(5) gives to a name.</summary>
    public static int? ServicePort(string name)
    {
        // In struct servent the port follows two pointers, in network order.
        var service = getservbyname(name, "tcp");
        var at = 2 * nint.Size;
        return service == 0 ? null : (Marshal.ReadByte(service, at) << 8) | Marshal.ReadByte(service, at + 1);
    }

    [LibraryImport("libc")] private static partial int setsid();
    [LibraryImport("libc")] private static partial int dup2(int from, int to);
    [LibraryImport("libc")] private static partial int fcntl(int descriptor, int command, int argument);
    [LibraryImport("libc")] private static partial uint alarm(uint seconds);
    [LibraryImport("libc")] private static partial int waitpid(int id, out int status, int options);
    [LibraryImport("libc")] private static partial int kill(int id, int signal);
    [LibraryImport("libc")] private static partial nint signal(int number, nint handler);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint getservbyname(string name, string protocol);
}
