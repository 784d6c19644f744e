using System.Buffers;
using System.IO.Compression;
using Ftp.Control;
using Ftp.Data;
using Ftp.Listings;
using Ftp.Quirks;

namespace Ftp.Queries;

/// <summary>The lines of a listing have been read; this is how it ended.</summary>
internal sealed record ListingEnd(FtpReply Reply, bool IsClean, bool IsInMidLine = false);

/// <summary>Lists folders, and tells an empty one from a missing or unreadable one where the server does not.</summary>
internal sealed class Lister(Connection connection, CancellationToken cancel)
{
    // No server caps its listings below this.
    private const int SmallestCap = 4;
    private const int LongStatus = 1000;

    private static readonly SearchValues<char> ExpandedByServers = SearchValues.Create("*?[{\\");

    private ControlChannel Control => connection.Control;

    private ServerCapabilities Capabilities => connection.Capabilities;

    /// <summary>Runs LIST, NLST or MLSD, and hands over each line as it comes.</summary>
    public async Task<ListingEnd> ReadLinesAsync(
        Request request, Func<string, ValueTask> take, Action<FtpReply>? onReply = null)
    {
        await connection.PrepareAsync(cancel);
        // Unix servers list alike in every type, which saves switching to ASCII and back.
        if (Capabilities is not { SystemType: not null, IsUnixLike: true }
            || Capabilities.Works("LIST in binary") == false
            || connection.Type is not (null or Connection.Binary))
        {
            return await ReadLinesAsync(request, take, onReply, Connection.Ascii);
        }
        try
        {
            var end = await ReadLinesAsync(request, take, onReply, Connection.Binary);
            Capabilities.Learn("LIST in binary", true);
            return end;
        }
        catch (FtpRefusedException refusal) when (Capabilities.Works("LIST in binary") is null
            && Refusals.MayBeAboutType(refusal.Reply))
        {
            var end = await ReadLinesAsync(request, take, onReply, Connection.Ascii);
            Capabilities.Learn("LIST in binary", false);
            return end;
        }
    }

    /// <summary>The bare names that the server finds for a pattern or in a folder.</summary>
    public async Task<List<string>> NamesAsync(string? argument)
    {
        List<string> names = [];
        await ReadLinesAsync(Request.Of("NLST", Literal(argument)), Collector(names));
        return names.FindAll(name => name.Length > 0);
    }

    private async Task<ListingEnd> ReadLinesAsync(
        Request request, Func<string, ValueTask> take, Action<FtpReply>? onReply, string type)
    {
        var compressed = await connection.PrepareTransferAsync(type, mayCompress: true, cancel);
        var options = new FtpTransferOptions { OnReply = onReply };
        await using var transfer = new Transfer(connection, options, cancel);
        bool isInMidLine;
        try
        {
            CompressionMode? compression = compressed ? CompressionMode.Decompress : null;
            await transfer.StartAsync(request, compression, beforeCommand: null, maySendEarly: false);
            isInMidLine = await ReadLinesAsync(new TransferStream(transfer, options, isUpload: false), take);
        }
        catch (FtpTransferException) when (transfer is { ConfirmedWithoutOpening: { } reply, Bytes: 0 })
        {
            // With nothing to list, some servers neither start TLS on the data connection nor close it.
            return new ListingEnd(reply, IsClean: false);
        }
        return new ListingEnd(await transfer.FinishReadingAsync(), transfer.Data.EndedCleanly, isInMidLine);
    }

    /// <summary>Lists a folder, or the current one for null.</summary>
    public async Task<FtpListing> ListAsync(string? folder)
    {
        await connection.PrepareAsync(cancel);
        if (Capabilities.Offers("MLST") && Capabilities.Works("MLSD") != false)
        {
            try
            {
                await connection.ChooseFactsAsync(cancel);
                var (facts, _) = await ReadAsync(Request.Of("MLSD", Literal(folder)));
                // ProFTPD lists a folder that can be read but not entered as an empty one.
                if (folder is not null && facts.Entries.Count == 0)
                    await VisitAsync(folder, () => Task.FromResult(true));
                return facts;
            }
            catch (FtpRefusedException refusal) when (refusal.Reply.IsUnsupported)
            {
                Capabilities.Learn("MLSD", false);
            }
        }
        // LIST would take such a name for a pattern, and other systems have their own ways to write a path.
        if (folder is not null && (folder.AsSpan().ContainsAny(ExpandedByServers) || !Capabilities.HasSlashPaths
            || Capabilities.Works("LIST path") == false))
        {
            return await VisitAsync(folder, () => ListWholeAsync(null));
        }
        var listing = await ListWholeAsync(folder);
        if (folder is null || Capabilities.Works("LIST path") == true)
            return listing;
        // Small devices list the current folder whatever the path, and that shows the path's first step.
        var step = folder.Split('/').FirstOrDefault(step => step != ".");
        if (step is not (null or "" or "..") && !listing.Entries.Any(entry => entry.Name == step))
        {
            Capabilities.Learn("LIST path", true);
            return listing;
        }
        var inside = await VisitAsync(folder, () => ListWholeAsync(null));
        var isSame = inside.Entries.Select(entry => entry.Name).SequenceEqual(listing.Entries.Select(e => e.Name));
        if (!isSame
            || (step == "" && folder.TrimEnd('/') != (await connection.CurrentFolderAsync(cancel)).TrimEnd('/')))
        {
            Capabilities.Learn("LIST path", isSame);
        }

        return inside;
    }

    /// <summary>
    /// Lists many folders over the control connection, in next to no round trips. An answer counts only if it shows
    /// "." and so is a full listing of that folder; the others are null.
    /// </summary>
    public async Task<FtpListing?[]> ListQuicklyAsync(IReadOnlyList<string> folders)
    {
        await connection.PrepareAsync(cancel);
        var listings = new FtpListing?[folders.Count];
        if (!Capabilities.IsUnixLike || Capabilities.Features is null || Capabilities.Works("STAT") == false)
            return listings;
        var asked = Enumerable.Range(0, folders.Count).Where(i => !folders[i].AsSpan().ContainsAny(ExpandedByServers))
            .ToList();
        var replies = await Control.SendAllAsync(
            asked.ConvertAll(i => Request.Of("STAT", Literal(folders[i]))), cancel);
        var longest = Capabilities.LongestStatus;
        foreach (var (index, reply) in asked.Zip(replies))
        {
            // ProFTPD indents the lines.
            var parsed = ListingParser.ParseList(reply.Body.Select(line => line.TrimStart(' ')), DateTimeOffset.UtcNow);
            if (reply.Kind == FtpReplyKind.Completed && parsed is { NamesItself: true, Unreadable.Count: 0 }
                && !ReplyValues.AdmitsIncompleteListing(reply) && !Signatures.IsPureFtpdStatus(reply))
            {
                listings[index] = new FtpListing(parsed.Entries, []);
                longest = Math.Max(longest, parsed.Entries.Count);
            }
        }
        if (asked.Count > 0 && Capabilities.Works("STAT") is null)
        {
            Capabilities.Learn("STAT", listings.Any(listing => listing is not null)
                || replies.Any(reply => reply.Lines.Count > LongStatus));
        }
        // ProFTPD can cap STAT without a word, so only a listing that is shorter than another is known to be whole.
        Capabilities.LongestStatus = longest;
        return Array.ConvertAll(listings, listing => listing?.Entries.Count is { } count && count == longest
            && (Capabilities.Offers("MLST") ? count >= SmallestCap : LooksCapped(count)) ? null : listing);
    }

    /// <summary>Does something in another folder. If there is no way back, the connection is closed.</summary>
    public async Task<T> VisitAsync<T>(string folder, Func<Task<T>> work)
    {
        var here = await connection.CurrentFolderAsync(cancel);
        var isBack = false;
        try
        {
            var entry = await Control.SendAsync(Request.Of("CWD", folder), cancel);
            if (isBack = entry.Kind != FtpReplyKind.Completed)
                throw new FtpRefusedException(entry);
            try
            {
                return await work();
            }
            finally
            {
                isBack = Control.IsOpen && !cancel.IsCancellationRequested
                    && (await Control.SendAsync(Request.Of("CWD", here), cancel)).Kind == FtpReplyKind.Completed;
            }
        }
        finally
        {
            if (!isBack)
                Control.Dispose();
        }
    }

    // A leading dash would be read as options.
    private static string? Literal(string? path) => path is ['-' or ' ', ..] ? "./" + path : path;

    // Caps are round numbers, and may count "." and "..".
    private bool LooksCapped(int count) => !Capabilities.NeverCapsListings
        && Enumerable.Range(count, 3).Any(lines => lines >= 10 && (lines % 10 == 0 || int.IsPow2(lines)));

    // A cap shows in names that another kind of listing has, or the same kind from its other end.
    private async Task<FtpListing> ListWholeAsync(string? folder)
    {
        var listing = await ListWithHiddenAsync(folder);
        if (!listing.IsComplete || !Capabilities.IsUnixLike || !LooksCapped(listing.Entries.Count))
            return listing;
        var names = listing.Entries.Select(entry => entry.Name).Append(".").Append("..").ToHashSet();
        try
        {
            var others = (await NamesAsync(folder)).Select(Transfers.StorePath.Name);
            if (names.IsSupersetOf(others) && Capabilities.Works("LIST -a") != false)
            {
                var reversed = await ReadAsync(Request.Of("LIST", $"-ar {Literal(folder)}".TrimEnd()));
                others = reversed.NamesItself || reversed.Listing.Entries.Count > 1
                    ? reversed.Listing.Entries.Select(entry => entry.Name)
                    : [];
            }
            return names.IsSupersetOf(others) ? listing : listing with
            {
                TruncationReply = FtpReply.Of(226, $"The server stops at {listing.Entries.Count} entries."),
                IsVerifiedComplete = false,
            };
        }
        catch (FtpRefusedException refusal) when (refusal.IsRefusal)
        {
            return listing;
        }
    }

    private async Task<FtpListing> ListWithHiddenAsync(string? folder)
    {
        var tryHidden = Capabilities.IsUnixLike && Capabilities.Works("LIST -a") != false;
        if (tryHidden)
        {
            try
            {
                var (all, namesItself) = await ReadAsync(
                    Request.Of("LIST", folder is null ? "-a" : $"-a {Literal(folder)}"));
                if (namesItself || all.Entries.Count > 1)
                    return all;
            }
            catch (FtpRefusedException refusal) when (refusal.Reply.Code is 450 or (>= 500 and not 530))
            {
                // The server may have taken the option for a name.
            }
        }
        var (listing, _) = await ReadAsync(Request.Of("LIST", Literal(folder)));
        if (tryHidden && listing.Entries.Count > 1)
            Capabilities.Learn("LIST -a", false);
        // vsftpd lists a missing folder as an empty one, and every server lists a file as one entry.
        if (folder is not null && listing.Entries.Count <= 1)
            await VisitAsync(folder, () => Task.FromResult(true));
        return listing;
    }

    private async Task<(FtpListing Listing, bool NamesItself)> ReadAsync(Request request)
    {
        List<string> lines = [];
        ListingEnd end;
        try
        {
            end = await ReadLinesAsync(request, Collector(lines));
            // That is a cut which the server did not notice, unless it comes the same way twice.
            if (end.IsInMidLine)
            {
                (var first, lines) = (lines, []);
                end = await ReadLinesAsync(request, Collector(lines));
                if (end.IsInMidLine && !lines.SequenceEqual(first))
                    throw new FtpTransferException("the listing ended in the middle of a line");
            }
        }
        catch (FtpRefusedException refusal) when (lines.Count == 0 && ReplyValues.MeansNoFiles(refusal.Reply))
        {
            end = new ListingEnd(refusal.Reply, IsClean: true);
        }
        var parsed = request.Verb == "MLSD"
            ? ListingParser.ParseFacts(lines)
            : ListingParser.ParseList(lines, DateTimeOffset.UtcNow);
        var truncation = ReplyValues.AdmitsIncompleteListing(end.Reply) ? end.Reply : null;
        return (new FtpListing(parsed.Entries, parsed.Unreadable)
        {
            TruncationReply = truncation,
            IsVerifiedComplete = end is { IsClean: true, IsInMidLine: false } && truncation is null
                && parsed.Unreadable.Count == 0,
        }, parsed.NamesItself);
    }

    /// <summary>Keeps lines in a list, up to the limits on a listing.</summary>
    public static Func<string, ValueTask> Collector(List<string> lines)
    {
        var size = 0;
        return line =>
        {
            lines.Add(line);
            return (size += line.Length) <= Limits.ListingBytes && lines.Count <= Limits.ListingLines
                ? default
                : throw new FtpException(
                    $"a listing is longer than {Limits.ListingLines} lines or {Limits.Spell(Limits.ListingBytes)}");
        };
    }

    // Returns whether the last line lacks its end.
    private async Task<bool> ReadLinesAsync(TransferStream data, Func<string, ValueTask> take)
    {
        var splitter = new LineSplitter();
        var buffer = ArrayPool<byte>.Shared.Rent(64 * 1024);
        try
        {
            while (await data.ReadAsync(buffer, cancel) is > 0 and var count)
            {
                for (ReadOnlyMemory<byte> unread = buffer.AsMemory(0, count); !unread.IsEmpty;)
                {
                    // A server that converts line ends twice sends two CRs.
                    if (splitter.Next(ref unread) is { } line)
                        await take(Control.Wire.Decode(line).TrimEnd('\r'));
                }
            }
            if (!splitter.Rest.IsEmpty)
                await take(Control.Wire.Decode(splitter.Rest));
            return !splitter.Rest.IsEmpty;
        }
        catch (InvalidDataException failure)
        {
            throw new FtpException($"the listing went past a limit: {failure.Message}", failure);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }
}
