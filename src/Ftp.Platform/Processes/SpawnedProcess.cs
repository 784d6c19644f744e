using System.Collections;
using System.Runtime.InteropServices;
using Ftp.Platform.Descriptors;

namespace Ftp.Platform.Processes;

/// <summary>A child started by posix_spawn, with SIGPIPE as programs expect it: the runtime ignores it.</summary>
internal sealed unsafe partial class SpawnedProcess : ChildProcess
{
    private const int SigPipe = 13, SigTerm = 15;
    private const short SetSignalDefaults = 4;

    // Larger than each of libc's opaque structures.
    private const int OpaqueSize = 512;

    private readonly int id;

    public SpawnedProcess(IReadOnlyList<string> command, ChildPipe pipe)
    {
        if (pipe == ChildPipe.None)
        {
            id = Spawn(command, []);
            return;
        }
        var (read, write) = Descriptor.Pipe();
        var (ours, theirs, place) = pipe == ChildPipe.ToInput ? (write, read, 0) : (read, write, 1);
        Pipe = new DescriptorStream(ours, owned: true);
        try
        {
            id = Spawn(command, [(theirs, place)]);
        }
        catch (IOException)
        {
            Pipe.Dispose();
            throw;
        }
        finally
        {
            Descriptor.Close(theirs);
        }
    }

    /// <summary>With pipes for all three streams.</summary>
    public SpawnedProcess(IReadOnlyList<string> command, IReadOnlyDictionary<string, string> variables)
    {
        var (input, output, errors) = (WidePipe(), WidePipe(), Descriptor.Pipe());
        Input = new DescriptorStream(input.Write, owned: true);
        Pipe = new DescriptorStream(output.Read, owned: true);
        Errors = new DescriptorStream(errors.Read, owned: true);
        try
        {
            id = Spawn(command, [(input.Read, 0), (output.Write, 1), (errors.Write, 2)], variables);
        }
        catch (IOException)
        {
            Array.ForEach([Input, Pipe, Errors], stream => stream.Dispose());
            throw;
        }
        finally
        {
            Array.ForEach([input.Read, output.Write, errors.Write], Descriptor.Close);
        }
    }

    public override Stream Pipe { get; } = Stream.Null;

    /// <summary>Starts a program with descriptors of ours in the given places, and returns its process id.</summary>
    public static int Spawn(
        IReadOnlyList<string> command, ReadOnlySpan<(int Ours, int Theirs)> descriptors,
        IReadOnlyDictionary<string, string>? variables = null)
    {
        ChildSignal.StopIgnoring();
        var environment = Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .Where(variable => variables?.ContainsKey((string)variable.Key) != true)
            .Select(variable => $"{variable.Key}={variable.Value}")
            .Concat(variables?.Select(variable => $"{variable.Key}={variable.Value}") ?? []);
        var actions = stackalloc byte[OpaqueSize];
        var attributes = stackalloc byte[OpaqueSize];
        var signals = stackalloc byte[OpaqueSize];
        _ = posix_spawn_file_actions_init(actions);
        foreach (var (ours, theirs) in descriptors)
            _ = posix_spawn_file_actions_adddup2(actions, ours, theirs);
        _ = sigemptyset(signals);
        _ = sigaddset(signals, SigPipe);
        _ = posix_spawnattr_init(attributes);
        _ = posix_spawnattr_setsigdefault(attributes, signals);
        _ = posix_spawnattr_setflags(attributes, SetSignalDefaults);
        var error = posix_spawnp(
            out var id, command[0], actions, attributes, [.. command, null], [.. environment, null]);
        _ = posix_spawnattr_destroy(attributes);
        _ = posix_spawn_file_actions_destroy(actions);
        return error == 0 ? id : throw Errno.Failure(error);
    }

    public override int Wait()
    {
        Pipe.Dispose();
        int status;
        while (waitpid(id, out status, 0) < 0)
        {
            if (Errno.Last != Errno.Interrupted)
                throw Errno.Failure(Errno.Last);
        }
        var signal = status & 0x7F;
        return signal == 0 ? (status >> 8) & 0xFF : 128 + signal;
    }

    public override void Terminate() => _ = kill(id, SigTerm);

    // With the usual 64 KB, the two processes would take turns for every block. A refusal costs only speed.
    private static (int Read, int Write) WidePipe()
    {
        const int SetPipeSize = 1031;
        var pipe = Descriptor.Pipe();
        _ = fcntl(pipe.Write, SetPipeSize, 1 << 20);
        return pipe;
    }

    [LibraryImport("libc")]
    private static partial int fcntl(int descriptor, int command, int argument);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int posix_spawnp(
        out int id, string file, byte* actions, byte* attributes, string?[] arguments, string?[] environment);

    [LibraryImport("libc")]
    private static partial int posix_spawn_file_actions_init(byte* actions);

    [LibraryImport("libc")]
    private static partial int posix_spawn_file_actions_adddup2(byte* actions, int from, int to);

    [LibraryImport("libc")]
    private static partial int posix_spawn_file_actions_destroy(byte* actions);

    [LibraryImport("libc")]
    private static partial int posix_spawnattr_init(byte* attributes);

    [LibraryImport("libc")]
    private static partial int posix_spawnattr_setsigdefault(byte* attributes, byte* signals);

    [LibraryImport("libc")]
    private static partial int posix_spawnattr_setflags(byte* attributes, short flags);

    [LibraryImport("libc")]
    private static partial int posix_spawnattr_destroy(byte* attributes);

    [LibraryImport("libc")]
    private static partial int sigemptyset(byte* signals);

    [LibraryImport("libc")]
    private static partial int sigaddset(byte* signals, int signal);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int waitpid(int id, out int status, int options);

    [LibraryImport("libc")]
    private static partial int kill(int id, int signal);
}
