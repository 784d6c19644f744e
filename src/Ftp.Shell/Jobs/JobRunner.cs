using Ftp.Cli;
using Ftp.Platform.Files;
using Ftp.Shell.Lines;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Terminal;
using Ftp.Transfers;

namespace Ftp.Shell.Jobs;

/// <summary>What every job needs of the shell.</summary>
internal sealed record JobServices(
    Disk Disk, LocalGlob Glob, LocalEnds Ends, UserTerminal Terminal, Outcome Outcome, Report? Report);

/// <summary>
/// Gives a command's work the folders and settings of this moment, and runs it now or in the background.
/// </summary>
internal sealed class JobRunner(
    JobServices services, ShellSettings settings, Printer printer, BackgroundJobs background)
{
    private JobScope? current;

    /// <summary>The state of the transfer under way; null if there is none.</summary>
    public string? Status => current?.Status;

    public async Task RunAsync(Call call, Connection connection, Func<JobScope, Task> work)
    {
        var snapshot = settings.Snapshot();
        if (call.Command.Has(Traits.Transfers))
            settings.RestartPoint = 0;
        // The type may depend on what the server is.
        await connection.Files.ConnectAsync(call.Cancel);
        snapshot.Type = connection.Type;
        var remote = connection.Remote;
        if (call.InBackground)
            Start(call, remote, snapshot, work);
        else
            await RunAsync(new JobScope(services, snapshot, printer, remote, remote.Host, call.Cancel), work);
    }

    /// <summary>For a store that is not one of the shell's connections, or a command that has no line.</summary>
    public Task RunAsync(IFileStore remote, string host, Func<JobScope, Task> work, CancellationToken cancel) =>
        RunAsync(new JobScope(services, settings.Snapshot(), printer, remote, host, cancel), work);

    private void Start(Call call, IRemoteStore remote, ShellSettings snapshot, Func<JobScope, Task> work)
    {
        if (call.OnProxy || call.Arguments.Exists(LocalEnds.IsStream) || snapshot.Names.Map is { IsCommand: true })
            throw call.Misuse("a background job cannot use -, a |command or proxy");
        if (remote.Capabilities.MaxConnections < 2)
            throw Failure.Remote("a background job needs a second connection, and this session allows none");
        snapshot.Verbose = snapshot.Progress = snapshot.Hash = snapshot.Tick = snapshot.Bell = false;
        snapshot.Retry = snapshot.Retry with { OnRetry = null };
        background.Start($"{call.Command.Name} {call.Rest}", snapshot, call.IsFromPerson, (output, cancel) =>
        {
            var scope = new JobScope(services, snapshot, output, remote.Clone(), remote.Host, cancel);
            return (scope, RunAndCloseAsync);

            async Task RunAndCloseAsync()
            {
                await using (scope.Remote)
                    await work(scope);
            }
        });
    }

    private async Task RunAsync(JobScope scope, Func<JobScope, Task> work)
    {
        current = scope;
        try
        {
            await work(scope);
        }
        finally
        {
            current = null;
        }
    }
}
