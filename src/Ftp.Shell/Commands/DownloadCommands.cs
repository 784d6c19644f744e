using System.IO.Abstractions;
using Ftp.Shell.Lines;
using Ftp.Shell.Moving;
using Ftp.Shell.Names;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Files;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trees;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class DownloadCommands(
    IFileSystem files, Connections connections, Downloads downloads, ProxyCopies proxied, Patterns patterns,
    Mirrors mirrors, LocalGlob glob, LocalEnds ends, Output.Printer printer, Func<string, Confirmation> confirm)
{
    private const int DefaultSegments = 4;
    private const Traits FirstServerOnly = Traits.NeedsConnection | Traits.Transfers;

    public Command[] All =>
    [
        new("get", "Download one file.", Traits.Download, [RemoteFile(), LocalFile().AskedAlong], GetAsync)
        {
            Aliases = ["recv"],
            Flags = [new("-r", "Download a folder and all that is in it.")],
            Details = "The data goes to NAME.ftp-part, which is renamed when it is whole. The local name may be a "
                + "folder, - for standard output, or |command.",
            Example = "get report.pdf",
        },
        new("reget", "Go on with a download that was cut short.", FirstServerOnly,
            [RemoteFile(), LocalFile().AskedAlong], call => GetAsync(call, Resume.PartOrFile))
        {
            Details = "It continues NAME.ftp-part if the remote file has not changed, or else the local file "
                + "itself, which is taken on trust to be the start of the remote one. set verify checks the result.",
            Example = "reget image.iso",
        },
        new("newer", "Download a file if the remote one is newer.", FirstServerOnly,
            [RemoteFile(), LocalFile().AskedAlong], GetIfNewerAsync) { Example = "newer prices.csv" },
        new("pget", "Download one file over several connections.", FirstServerOnly,
            [RemoteFile(), LocalFile().Optional], GetInSegmentsAsync)
        {
            Flags = [new("-n", $"Use this many connections in place of {DefaultSegments}.", "count")],
            Details = "Run it again to go on after an interruption or a kill.",
            Example = "pget -n 8 image.iso",
        },
        new("mget", "Download the files that match.", Traits.Download, [RemoteFile("remote-files").Repeated],
            call => GetManyAsync(call, Resume.Nothing))
        {
            Details = "Folders that match are skipped. See also prompt, glob and parallel.",
            Example = "mget *.csv",
        },
        new("mreget", "Like mget, but go on with files that are partly here.", FirstServerOnly,
            [RemoteFile("remote-files").Repeated], call => GetManyAsync(call, Resume.PartOrFile))
        {
            Example = "mreget *.iso",
        },
        new("fget", "Download the files that a local file names, one a line.", FirstServerOnly, [LocalFile()],
            GetListedAsync) { Example = "fget wanted.txt" },
        new("cat", "Show remote files.", FirstServerOnly, [RemoteFile().Repeated], ShowAsync)
        {
            Example = "cat README",
        },
        new("page", "Show a remote file in the pager.", FirstServerOnly, [RemoteFile()], call => ends.PageAsync(
            sink => downloads.ShowAsync(connections.Require(call), call[0], "pager", sink, call.Cancel)))
        {
            Aliases = ["less", "more"],
            Example = "less README",
        },
    ];

    private Task GetAsync(Call call) => (call.Has("-r"), call.OnProxy) switch
    {
        (true, true) => throw call.Misuse("-r does not work between two servers"),
        (true, _) => mirrors.CopyTreeAsync(connections.Require(call), call[0], call.Optional(1), false, call.Cancel),
        (_, true) => proxied.CopyAsync(call, isGet: true),
        _ => GetAsync(call, Resume.Nothing),
    };

    private Task GetAsync(Call call, Resume resume) =>
        downloads.GetAsync(connections.Require(call), call[0], DestinationOf(call), resume, call.Cancel);

    private Task GetInSegmentsAsync(Call call)
    {
        var count = call.ValueOf("-n") is { } text ? Values.Number(text, 1, Parallelism.Highest) : DefaultSegments;
        var session = connections.Require(call);
        return downloads.GetInSegmentsAsync(session, call[0], DestinationOf(call), count, call.Cancel);
    }

    private async Task GetIfNewerAsync(Call call)
    {
        var (session, to) = (connections.Require(call), DestinationOf(call));
        if (to.OpenStream is null && files.File.Exists(to.Name)
            && await DateAsync(session, call[0], call.Cancel) is { } remote)
        {
            var local = new FtpEntry(to.Name, FtpEntryKind.File) { Modified = files.File.GetLastWriteTimeUtc(to.Name) };
            if ((FileTimes.Compare(remote, local) ?? throw Failure.Remote($"{call[0]}: the server tells no time")) <= 0)
            {
                printer.Note($"Local file \"{to.Name}\" is not older than remote file \"{call[0]}\".");
                return;
            }
        }
        await downloads.GetAsync(session, call[0], to, Resume.Nothing, call.Cancel);
    }

    // Null if the file is not there, which the download will then say in the server's words.
    private static async Task<FtpEntry?> DateAsync(Session session, string path, CancellationToken cancel) =>
        (await session.StampAsync(path, cancel)).Modified is { } time
            ? new FtpEntry(path, FtpEntryKind.File) { Modified = time }
            : await session.FindAsync(path, cancel) is { } listed
                ? FileTimes.InZone(listed, session.Settings.ListingZone)
                : null;

    private Task GetManyAsync(Call call, Resume resume)
    {
        var (session, confirmation) = (connections.Require(call), confirm(call.Command.Name));
        return call.OnProxy ? proxied.CopyManyAsync(call, isGet: true, confirmation) : downloads.GetManyAsync(
            session, batch => patterns.RemoteAsync(session, call.Arguments, batch, call.Cancel), resume, confirmation,
            call.Cancel);
    }

    private Task GetListedAsync(Call call)
    {
        var names = TextLines.OfFile(files, glob.First(call[0])).Select(line => line.Trim()).Where(line => line != "");
        var matches = Task.FromResult(names.Distinct().Select(name => new RemoteMatch(name)).ToList());
        return downloads.GetManyAsync(connections.Require(call), _ => matches, Resume.Nothing, null, call.Cancel);
    }

    private async Task ShowAsync(Call call)
    {
        var session = connections.Require(call);
        foreach (var remote in call.Arguments)
            await downloads.ShowAsync(session, remote, "-", ends.OpenSink("-", call.Cancel), call.Cancel);
    }

    private Destination DestinationOf(Call call) => downloads.Choose(call[0], call.Optional(1));
}
