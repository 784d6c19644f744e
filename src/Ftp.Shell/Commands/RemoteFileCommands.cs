using Ftp.Control;
using Ftp.Queries;
using Ftp.Shell.Output;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers;
using Ftp.Transfers.Files;
using Ftp.Transfers.Sessions;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class RemoteFileCommands(Connections connections, Printer printer)
{
    public Command[] All =>
    [
        new("cd", "Change the remote folder.", Traits.Order, [RemoteFolder()],
            async call => printer.Reply(await SendAsync(call, "CWD", call[0]))) { Example = "cd pub/docs" },
        new("cdup", "Go up one remote folder.", Traits.Order, [], GoUpAsync),
        new("pwd", "Show the remote folder.", Traits.Query, [],
            async call => printer.Answer(await SendAsync(call, "PWD"))),
        new("mkdir", "Make a remote folder.", Traits.Order, [RemoteFolder("directory-name")], MakeFolderAsync)
        {
            Flags = [new("-p", "Make missing parents too, and accept a folder that is there.")],
            Example = "mkdir -p backup/2026/12",
        },
        new("rename", "Rename or move a remote file.", Traits.Order, [RemoteFile("from-name"), RemoteFile("to-name")],
            async call => printer.Reply(
                await connections.Require(call).RenameAsync(call[0], call[1], call.Cancel, printer.Reply)))
        {
            Example = "rename report.tmp done/report.csv",
        },
        new("chmod", "Set the permissions of a remote file.", Traits.Order, [Text("mode"), RemoteFile()],
            async call => printer.Reply(await SendAsync(call, "SITE", $"CHMOD {call[0]} {call[1]}")))
        {
            Example = "chmod 644 index.html",
        },
        new("size", "Show the size of a remote file.", Traits.Query, [RemoteFile()], ShowSizeAsync)
        {
            Example = "size image.iso",
        },
        new("modtime", "Show when a remote file last changed.", Traits.Query, [RemoteFile()], ShowTimeAsync)
        {
            Example = "modtime prices.csv",
        },
        new("checksum", "Show the server's checksum of a file.", Traits.Query, [RemoteFile().Repeated], ShowSumsAsync)
        {
            Details = "It uses HASH, XSHA256, XMD5, XCRC or SITE MD5. The line is in the form that sha256sum -c and "
                + "md5sum -c read.",
            Example = "checksum image.iso",
        },
    ];

    private Task<FtpReply> SendAsync(Call call, string verb, string? argument = null) =>
        connections.Require(call).ExpectAsync(Request.Of(verb, argument), call.Cancel);

    private async Task GoUpAsync(Call call)
    {
        var reply = await connections.Require(call).SendAsync(Request.Of("CDUP"), call.Cancel);
        if (reply.IsFailure)
            reply = reply.IsUnsupported ? await SendAsync(call, "CWD", "..") : throw new FtpRefusedException(reply);
        printer.Reply(reply);
    }

    private async Task MakeFolderAsync(Call call)
    {
        var session = connections.Require(call);
        var reply = call.Has("-p")
            ? await session.MakeFoldersAsync(call[0], call.Cancel)
            : await session.MakeFolderAsync(call[0], call.Cancel);
        if (reply is not null)
            printer.Reply(reply);
    }

    private async Task ShowSizeAsync(Call call)
    {
        var reply = await connections.Require(call).TalkAsync(async connection =>
        {
            await connection.EnsureTypeAsync(FtpType.Binary, call.Cancel);
            return await connection.Control.SendAsync(Request.Of("SIZE", call[0]), call.Cancel);
        }, call.Cancel);
        ShowFact(call, reply, ReplyValues.Size(reply)?.ToString());
    }

    private async Task ShowTimeAsync(Call call)
    {
        var request = StampQuery.TimeRequest(call[0]);
        var reply = await connections.Require(call)
            .RunAsync(client => client.SendAsync(request.Line, call.Cancel), call.Cancel);
        ShowFact(call, reply, ReplyValues.Time(reply)?.UtcDateTime.ToString("MM/dd/yyyy HH:mm:ss 'GMT'"));
    }

    // Scripts for netkit look for the 213 under -v, and those for tnftp for the name.
    private void ShowFact(Call call, FtpReply reply, string? fact)
    {
        if (fact is null)
            throw reply.IsFailure ? new FtpRefusedException(reply) : Failure.Remote($"cannot read the answer: {reply}");
        printer.Reply(reply);
        printer.Line($"{call[0]}\t{fact}");
    }

    private async Task ShowSumsAsync(Call call)
    {
        foreach (var path in call.Arguments)
        {
            var sum = await Digests.AskAsync(connections.Require(call), path, size: null, call.Cancel)
                ?? throw Failure.Remote($"the server gives no checksum of {path}");
            printer.Line($"{sum.Algorithm.Replace("-", "")} ({path}) = {sum.Value}");
        }
    }
}
