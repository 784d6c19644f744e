using System.IO.Abstractions;
using Ftp.Control;
using Ftp.Queries;
using Ftp.Shell.Lines;
using Ftp.Shell.Moving;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers;
using Ftp.Transfers.Files;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trees;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class ListingCommands(
    IFileSystem files, Connections connections, ShellSettings settings, LocalGlob glob, LocalEnds ends,
    Printer printer, Func<string, Confirmation> confirm)
{
    private const int LinesPerWrite = 512;

    private static readonly Argument RemoteName = RemoteFile("remote-path").Optional;
    private static readonly Argument[] ManyToOne = [RemoteFile("remote-files").Repeated, LocalFile()];

    public Command[] All =>
    [
        new("ls", "List a remote folder, as the server prints it.", Traits.Query, [RemoteName, LocalFile().Optional],
            call => ListOneAsync(call, "LIST"))
        {
            Aliases = ["dir"],
            Flags = [new("--json", "Print one JSON object for each entry.")],
            Details = "A second word is a local file for the listing, so options for the server go in quotes "
                + "together with the folder.",
            Example = "ls \"-lt pub\"",
        },
        new("nlist", "List remote names only.", Traits.Query, [RemoteName, LocalFile().Optional],
            call => ListOneAsync(call, "NLST")) { Example = "nlist pub names.txt" },
        new("mlsd", "List a remote folder in the form meant for programs.", Traits.Query,
            [RemoteFolder().Optional, LocalFile().Optional], call => ListOneAsync(call, "MLSD"))
        {
            Example = "mlsd pub",
        },
        new("mlst", "Show the facts about one remote file.", Traits.Query, [RemoteName], ShowFactsAsync)
        {
            Example = "mlst report.pdf",
        },
        new("mdir", "Write the listings of several names to a local file, or to -.", Traits.Query, ManyToOne,
            call => WriteAsync(call, "LIST", call.Arguments[..^1], call.Arguments[^1])) { Example = "mdir in out -" },
        new("mls", "Write the names that match to a local file, or to -.", Traits.Query, ManyToOne,
            call => WriteAsync(call, "NLST", call.Arguments[..^1], call.Arguments[^1])) { Example = "mls *.csv list" },
        new("pdir", "Like ls, in the pager.", Traits.Query, [RemoteName], call => PageAsync(call, "LIST"))
        {
            Aliases = ["pls"],
            Example = "pdir pub",
        },
        new("pmlsd", "Like mlsd, in the pager.", Traits.Query, [RemoteFolder().Optional],
            call => PageAsync(call, "MLSD")) { Example = "pmlsd pub" },
    ];

    private static async Task PourAsync(Listed listed, Sink sink, CancellationToken cancel)
    {
        foreach (var lines in listed.Lines.Chunk(LinesPerWrite))
            await sink.WriteAsync(Printer.Bytes(string.Join('\n', lines) + "\n"), cancel);
    }

    private async Task ShowFactsAsync(Call call) =>
        printer.Answer(await connections.Require(call).ExpectAsync(Request.Of("MLST", call.Optional(0)), call.Cancel));

    private Task ListOneAsync(Call call, string verb) => call.Arguments.Count > 2
        ? throw call.Misuse("options and a folder go together in double quotes")
        : WriteAsync(call, verb, [call.Optional(0) ?? ""], call.Optional(1) ?? "-");

    private async Task WriteAsync(Call call, string verb, List<string> paths, string typed)
    {
        // "ls -l *.txt" and "ls -l pub" are easy ways to overwrite a file by mistake.
        if (!LocalEnds.IsStream(typed) && settings.Globbing && typed.AsSpan().ContainsAny('*', '?'))
            throw call.Misuse($"the last word is the local file for the listing, and cannot be the pattern {typed}");
        var local = LocalEnds.IsStream(typed) ? typed : glob.Destination(typed);
        if (call.RefusesSlips && paths is [['-', ..] options] && !options.Contains(' ')
            && files.FileInfo.New(local) is { Exists: true, Length: > 0 }
            && (await connections.Require(call).StampAsync(typed, call.Cancel)).IsKnown)
        {
            throw call.Misuse($"that would overwrite the local {typed}; to list the remote one: \"{options} {typed}\"");
        }
        if (!LocalEnds.IsStream(typed) && !confirm("output to local-file:").Allows(local, call.Cancel))
            return;

        // A listing that is refused is no failed transfer, but one that cannot be saved is.
        call.IsTransfer = true;
        await using var sink = ends.OpenSink(local, call.Cancel);
        call.IsTransfer = false;
        List<Listed> results = [];
        foreach (var path in paths)
            results.Add(await ListAsync(call, verb, path, isOneOfMany: paths.Count > 1));
        if (results.Exists(listed => listed.Lines.Count > 0 || listed.Failures.Count == 0))
            await SaveAsync(call, results, sink, local);
        Conclude(results);
    }

    private static async Task SaveAsync(Call call, List<Listed> results, Sink sink, string local)
    {
        call.IsTransfer = true;
        try
        {
            foreach (var listed in results)
                await PourAsync(listed, sink, call.Cancel);
            sink.Commit(modified: null);
        }
        catch (Exception failure) when (Failure.IsOfFiles(failure))
        {
            throw Failure.Local(local, failure);
        }
        call.IsTransfer = false;
    }

    private async Task PageAsync(Call call, string verb)
    {
        var listed = await ListAsync(call, verb, call.Optional(0) ?? "", isOneOfMany: false);
        await ends.PageAsync(async sink =>
        {
            await PourAsync(listed, sink, call.Cancel);
            sink.Commit(modified: null);
        });
        Conclude([listed]);
    }

    // After the lines, because Emacs reads the file as soon as it sees the 226.
    private void Conclude(List<Listed> results)
    {
        foreach (var reply in results.Select(listed => listed.End).OfType<FtpReply>())
        {
            printer.Reply(reply);
            if (!settings.Verbose && ReplyValues.AdmitsIncompleteListing(reply))
                printer.Warn($"the listing is not whole: {string.Join(' ', reply.Lines)}");
        }
        var failures = results.SelectMany(listed => listed.Failures).ToList();
        failures.ForEach(printer.Failure);
        if (failures.Count > 0)
            throw new ShownFailure(Failure.CodeOf(failures[0]));
    }

    private async Task<Listed> ListAsync(Call call, string verb, string path, bool isOneOfMany)
    {
        var (session, cancel) = (connections.Require(call), call.Cancel);
        try
        {
            return call.Has("--json") ? await DescribeAsync(session, path, cancel) : await ReadAsync();
        }
        catch (FtpRefusedException refusal) when (refusal.Reply.Code != 530)
        {
            // Some servers match no patterns.
            List<Exception> flaws = [];
            if (verb == "NLST" && Wildcard.IsPattern(path)
                && await new RemoteGlob(session, flaws.Add, cancel).ListMatchesAsync(path) is { Count: > 0 } matches)
            {
                return new Listed(matches.ConvertAll(match => match.Path), null, flaws);
            }
            if (!isOneOfMany)
                throw;
            return new Listed([], null, [refusal]);
        }

        Task<Listed> ReadAsync() => session.TalkAsync(async connection =>
        {
            List<string> lines = [];
            var end = await new Lister(connection, cancel)
                .ReadLinesAsync(Request.Of(verb, path), Lister.Collector(lines), printer.Prelude);
            return new Listed(lines, end.Reply, []);
        }, cancel);
    }

    private static async Task<Listed> DescribeAsync(Session session, string path, CancellationToken cancel)
    {
        if (path == "" || await session.IsFolderAsync(path, cancel))
        {
            var listing = await session.ListAsync(path, cancel);
            var entries = listing.Entries.Select(entry => FileTimes.InZone(entry, session.Settings.ListingZone));
            var name = path == "" ? "." : path;
            return new Listed([.. entries.Select(JsonLines.Of)], null, [.. RemoteFolders.Flaws(name, listing)]);
        }

        List<Exception> flaws = [];
        var matches = await new RemoteGlob(session, flaws.Add, cancel).ListMatchesAsync(path);
        if (matches.Count == 0 && !Wildcard.IsPattern(path))
            throw Failure.Remote($"{path}: no such file or folder on the server");
        return new Listed(
            matches.ConvertAll(match => JsonLines.Of(
                (match.Entry ?? new FtpEntry(match.Path, FtpEntryKind.Link)) with { Name = match.Path })),
            null, flaws);
    }

    private sealed record Listed(List<string> Lines, FtpReply? End, List<Exception> Failures);
}
