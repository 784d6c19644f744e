using System.Net;
using System.Net.Sockets;
using Ftp.Platform.Processes;
using Ftp.Server.Config;
using Ftp.Server.Connections;
using Ftp.Server.Logging;
using Ftp.Server.Login;
using Ftp.Server.Native;
using Ftp.Server.Options;
using Ftp.Server.Separation;

namespace Ftp.Server.Listening;

/// <summary>Takes a listener from its command line to its first connection.</summary>
internal static class Startup
{
    public static void Run(ServerOptions options, string[] arguments, TextWriter output)
    {
        CheckSetup(options);
        var inherits = options.InheritedSockets > 0;
        var sockets = inherits ? ListeningSockets.Inherit(options.InheritedSockets) : ListeningSockets.Open(options);
        string[] self = [Daemon.OwnProgram, .. arguments];
        if (options.Detaches && !inherits)
        {
            Announce(options, sockets, output);
            StartDaemon(self, sockets, options.PidFile);
            return;
        }

        using var log = new EventLog(options);
        using var listener = new Listener(sockets, [.. self, OptionTable.OneConnection], options, log);
        if (options.Detaches)
        {
            Detach();
        }
        else
        {
            WritePid(options.PidFile, Environment.ProcessId);
            Announce(options, sockets, output);
        }
        listener.Run();
        if (options.PidFile is { } file)
            SetupException.Attempt($"remove {file}", () => File.Delete(file));
    }

    /// <summary>Each session reads all this again. A mistake should show now, to whoever runs the server.</summary>
    public static void CheckSetup(ServerOptions options)
    {
        if (options.SharedFolder is not null)
        {
            SharedFolderGate.PassOnPassword(options);
            SharedFolderGate.OpenTree(options.SharedFolder).Dispose();
        }
        else
        {
            _ = VirtualHost.ReadAll(options);
            _ = LoginProcess.Account(options);
        }
        if (options.Tls.IsOn)
            new OpenSslServer(options.Tls.Settings).Dispose();
        TlsLog.Open(options.Tls)?.Dispose();
        _ = Addresses.Advertised(options);
    }

    private static void Announce(ServerOptions options, List<Socket> sockets, TextWriter output)
    {
        var places = string.Join(" and ", sockets.Select(socket => $"ftp://{socket.LocalEndPoint}/"));
        if (options.SharedFolder is null)
        {
            if (!options.Detaches)
                output.WriteLine($"Listening at {places}");
            return;
        }
        var access = options.ShareIsWritable ? "read-write" : "read-only";
        var users = options.ShareUser is { } user ? $"user {user}" : "anonymous";
        output.WriteLine($"Serving {Path.GetFullPath(options.SharedFolder)} ({access}, {users}) at {places}");
        var isExposed = sockets.Any(socket => !IPAddress.IsLoopback(Addresses.Local(socket).Address));
        if (isExposed && options is { ShareIsWritable: true, ShareUser: null })
            output.WriteLine("Anyone who can reach this address can change and delete these files; see --user.");
    }

    // .NET cannot fork, so the daemon is a fresh copy of this program that is handed the sockets.
    private static void StartDaemon(string[] self, List<Socket> sockets, string? pidFile)
    {
        var places = sockets.Select((socket, i) => ((int)socket.Handle, ListeningSockets.FirstInherited + i));
        var id = SpawnedProcess.Spawn([.. self, $"{OptionTable.InheritedSockets}={sockets.Count}"], [.. places]);
        try
        {
            WritePid(pidFile, id);
        }
        catch (SetupException)
        {
            Daemon.KillAndReap(id);
            throw;
        }
    }

    private static void Detach()
    {
        Daemon.LeaveTerminal();
        for (var descriptor = 0; descriptor <= 2; descriptor++)
            Daemon.Silence(descriptor);
    }

    private static void WritePid(string? file, int id)
    {
        if (file is not null)
            SetupException.Attempt($"write {file}", () => File.WriteAllText(file, $"{id}\n"));
    }
}
