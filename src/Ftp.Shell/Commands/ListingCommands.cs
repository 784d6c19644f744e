using Ftp.Cli;
using Ftp.Platform.Files;
using Ftp.Shell.Jobs;
using Ftp.Shell.Lines;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class ListingCommands(
    Disk disk, Connections connections, ShellSettings settings, LocalGlob glob, LocalEnds ends,
    Printer printer, Func<string, Confirmation> confirm)
{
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
                + "together with the folder. At a terminal, ls -l NAME lists what the server has of that name.",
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

    private static MemoryStream TextOf(IEnumerable<ListingLines> results)
    {
        var text = new MemoryStream();
        foreach (var line in results.SelectMany(listed => listed.Lines))
            text.Write(Printer.Bytes(line + Environment.NewLine));
        text.Position = 0;
        return text;
    }

    private async Task ShowFactsAsync(Call call) =>
        printer.Answer(
            await connections.RequireFtp(call).ExpectAsync($"MLST {call.Optional(0)}".TrimEnd(), call.Cancel));

    private async Task ListOneAsync(Call call, string verb)
    {
        if (call.Arguments.Count > 2)
            throw call.Misuse(call.ShellSyntaxHint ?? "options and a folder go together in double quotes");
        if (!await IsRemoteAfterOptionsAsync(call))
        {
            await WriteAsync(call, verb, [call.Optional(0) ?? ""], call.Optional(1) ?? "-");
            return;
        }
        try
        {
            await WriteAsync(call, verb, [string.Join(' ', call.Arguments)], "-");
        }
        catch (StoreException refusal) when (refusal.IsRefusal)
        {
            // Some servers take either options or a folder.
            await WriteAsync(call, verb, [call[1]], "-");
        }
    }

    // To a person, "ls -l pub" means what it means in a shell.
    private async Task<bool> IsRemoteAfterOptionsAsync(Call call)
    {
        if (call is not { IsFromPerson: true, Arguments: [['-', ..] options, var name] }
            || options.Contains(' ') || LocalEnds.IsStream(name))
        {
            return false;
        }
        var files = connections.Require(call).Files;
        return (settings.Globbing && name.AsSpan().ContainsAny('*', '?'))
            || await files.IsDirectoryAsync(name, call.Cancel)
            || await files.StatFileAsync(name, call.Cancel) is not null;
    }

    private async Task WriteAsync(Call call, string verb, List<string> paths, string typed)
    {
        // "ls -l *.txt" and "ls -l pub" are easy ways to overwrite a file by mistake.
        if (!LocalEnds.IsStream(typed) && settings.Globbing && typed.AsSpan().ContainsAny('*', '?'))
            throw call.Misuse($"the last word is the local file for the listing, and cannot be the pattern {typed}");
        var local = LocalEnds.IsStream(typed) ? typed : glob.Destination(typed);
        var store = new LocalStore(".", disk.Files);
        if (call.RefusesSlips && paths is [['-', ..] options] && !options.Contains(' ') && !LocalEnds.IsStream(typed)
            && await store.StatFileAsync(local, call.Cancel) is { Size: > 0 }
            && await connections.Require(call).Files.StatFileAsync(typed, call.Cancel) is not null)
        {
            throw call.Misuse($"that would overwrite the local {typed}; to list the remote one: \"{options} {typed}\"");
        }
        if (!LocalEnds.IsStream(typed) && !confirm("output to local-file:").Allows(local, call.Cancel))
            return;

        List<ListingLines> results = [];
        foreach (var path in paths)
            results.Add(await ListAsync(call, verb, path, isOneOfMany: paths.Count > 1));
        if (results.Exists(listed => listed.Lines.Count > 0 || listed.Failures.Count == 0))
        {
            // A listing that is refused is no failed transfer, but one that cannot be saved is.
            call.IsTransfer = true;
            await using var job = new TransferJob(store, store);
            await job.CopyAsync(new CopyRequest(verb, local)
            {
                OpenSource = () => TextOf(results),
                OpenTarget = LocalEnds.IsStream(typed) ? () => ends.OpenTarget(typed) : null,
            }, call.Cancel);
            call.IsTransfer = false;
        }
        Conclude(results);
    }

    private async Task PageAsync(Call call, string verb)
    {
        var listed = await ListAsync(call, verb, call.Optional(0) ?? "", isOneOfMany: false);
        await ends.PageAsync(TextOf([listed]), call.Cancel);
        Conclude([listed]);
    }

    // After the lines, because Emacs reads the file as soon as it sees the 226.
    private void Conclude(List<ListingLines> results)
    {
        foreach (var listed in results.Where(listed => listed.Reply is not null))
        {
            printer.Reply(listed.Reply!);
            if (!settings.Verbose && listed.Warning is { } warning)
                printer.Warn($"the listing is not whole: {warning}");
        }
        var failures = results.SelectMany(listed => listed.Failures).ToList();
        failures.ForEach(printer.Failure);
        if (failures.Count > 0)
            throw new ShownFailure(Failure.CodeOf(failures[0]));
    }

    private async Task<ListingLines> ListAsync(Call call, string verb, string path, bool isOneOfMany)
    {
        var (connection, cancel) = (connections.Require(call), call.Cancel);
        try
        {
            return call.Has("--json")
                ? await DescribeAsync(connection.Files, path, cancel)
                : await connection.ListAsync(verb, path, printer.Prelude, cancel);
        }
        catch (StoreException refusal) when (refusal.IsRefusal)
        {
            // Some servers match no patterns.
            List<StoreException> flaws = [];
            if (verb == "NLST" && Wildcard.IsPattern(path)
                && await new Glob(connection.Files, flaws.Add).ListAsync([path], cancel) is { Count: > 0 } matches)
            {
                return new ListingLines(matches.ConvertAll(match => match.Path), null) { Failures = flaws };
            }
            if (!isOneOfMany)
                throw;
            return new ListingLines([], null) { Failures = [refusal] };
        }
    }

    private static async Task<ListingLines> DescribeAsync(IFileStore files, string path, CancellationToken cancel)
    {
        if (path == "" || await files.IsDirectoryAsync(path, cancel))
        {
            var folder = path == "" ? "." : path;
            var listing = await files.ListAsync(folder, cancel);
            return new ListingLines([.. listing.Entries.Select(Json)], null)
            {
                Failures = [.. listing.Flaws(files, folder)],
            };
        }

        List<StoreException> flaws = [];
        var matches = await new Glob(files, flaws.Add).ListAsync([path], cancel);
        if (matches.Count == 0 && !Wildcard.IsPattern(path))
            throw Failure.Remote($"{path}: no such file or folder on the server");
        return new ListingLines(matches.ConvertAll(match => Json(match.Entry with { Name = match.Path })), null)
        {
            Failures = flaws,
        };

        string Json(FileEntry entry) => JsonLines.Of(entry.InUtc(files.Capabilities.UtcOffset));
    }
}
