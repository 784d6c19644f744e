using System.Net.Sockets;
using System.Runtime.Versioning;
using System.Security.Authentication;
using Ftp.Platform.Descriptors;
using Ftp.Server.Listening;
using Ftp.Server.Options;
using Ftp.Server.Sessions;

[assembly: SupportedOSPlatform("linux")]

namespace Ftp.Server;

/// <summary>One program in every role: the listener, and the processes that serve a connection.</summary>
internal static class Program
{
    private static int Main(string[] arguments)
    {
        using var output = new StreamWriter(StandardStreams.OpenOutput()) { AutoFlush = true };
        using var errors = new StreamWriter(StandardStreams.OpenError()) { AutoFlush = true };
        try
        {
            var options = CommandLine.Parse(arguments);
            if (options.Answer is { } answer)
                output.WriteLine(answer);
            else if (options.Listens)
                Startup.Run(options, arguments, output);
            else
                return SessionProcess.Run(options, arguments);
            return 0;
        }
        catch (UsageException failure)
        {
            errors.WriteLine($"ftpd: {failure.Message}\nTry 'ftpd --help'.");
            return 2;
        }
        catch (Exception failure)
            when (failure is SetupException or IOException or SocketException or AuthenticationException)
        {
            errors.WriteLine($"ftpd: {failure.Message}");
            return 1;
        }
    }
}
