using System.Runtime.InteropServices;
using Ftp.Platform.Descriptors;

namespace Ftp.Server.Native;

/// <summary>Turns signals into a descriptor that becomes readable, so that one poll can wait for them too.</summary>
internal sealed class SignalPipe : IDisposable
{
    private readonly (int Read, int Write) pipe = Descriptor.Pipe();
    private readonly PosixSignalRegistration[] registrations;
    private volatile bool wasRaised;

    public SignalPipe(params PosixSignal[] signals) =>
        registrations = [.. signals.Select(signal => PosixSignalRegistration.Create(signal, Raise))];

    public DescriptorWatch Watch => new(pipe.Read);

    public bool WasRaised => wasRaised;

    /// <summary>Forgets the signals so far. Call it only when the watch is ready.</summary>
    public void Drain() => Descriptor.Read(pipe.Read, stackalloc byte[256]);

    // The pipe stays open: a handler may still be on its way to it.
    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void Raise(PosixSignalContext context)
    {
        context.Cancel = true;
        wasRaised = true;
        Descriptor.Write(pipe.Write, [0]);
    }
}
