using System.Net.Sockets;
using Ftp.Platform;

namespace Ftp.Server;

/// <summary>Something that the administrator must put right. The message is for them, never for a client.</summary>
internal sealed class SetupException(string message) : Exception(message)
{
    /// <summary>Runs a step, and words a failure of the system as "cannot" do that, with the cause.</summary>
    public static T Attempt<T>(string what, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or SocketException)
        {
            throw new SetupException($"cannot {what}: {Errno.Describe(failure)}");
        }
    }

    public static void Attempt(string what, Action step) => Attempt(what, () =>
    {
        step();
        return true;
    });
}
