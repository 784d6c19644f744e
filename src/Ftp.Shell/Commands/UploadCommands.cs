using Ftp.Shell.Lines;
using Ftp.Shell.Moving;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class UploadCommands(
    Connections connections, Uploads uploads, ProxyCopies proxied, Patterns patterns, Mirrors mirrors,
    Func<string, Confirmation> confirm)
{
    private static readonly Flag Atomic = new("--atomic", "Upload as NAME.ftp-part, and rename it when it is whole.");

    public Command[] All =>
    [
        new("put", "Upload one file.", Traits.Upload, [LocalFile(), RemoteFile().AskedAlong], PutAsync)
        {
            Aliases = ["send"],
            Flags = [new("-r", "Upload a folder and all that is in it."), Atomic],
            Details = "The local name may be - for standard input, or |command. A remote name that ends in a slash "
                + "is a folder to put the file in.",
            Example = "put --atomic orders.csv inbox/",
        },
        new("append", "Add a local file to the end of a remote one.", Traits.Upload,
            [LocalFile(), RemoteFile().AskedAlong], AppendAsync) { Example = "append today.log all.log" },
        new("mput", "Upload the files that match.", Traits.Upload, [LocalFile("local-files").Repeated], PutManyAsync)
        {
            Aliases = ["msend"],
            Flags = [Atomic],
            Details = "The files go one by one and in order, unless parallel has been given a number.",
            Example = "mput *.csv",
        },
    ];

    private static Storing StoringOf(Call call) => call.Has(Atomic.Name) ? Storing.Atomic : Storing.Plain;

    private static Call Plain(Call call) =>
        call.Flags is [var (flag, _), ..] ? throw call.Misuse($"{flag} does not work between two servers") : call;

    private Task PutAsync(Call call)
    {
        var session = connections.Require(call);
        if (call.OnProxy)
            return proxied.CopyAsync(Plain(call), isGet: false);
        if (call.Has("-r") && call.Has(Atomic.Name))
            throw call.Misuse("-r replaces files atomically by itself, and takes no --atomic");
        return call.Has("-r")
            ? mirrors.CopyTreeAsync(session, call[0], call.Optional(1), isUpload: true, call.Cancel)
            : uploads.PutAsync(session, call[0], call.Optional(1), StoringOf(call), call.Cancel);
    }

    private Task AppendAsync(Call call) => call.OnProxy
        ? proxied.CopyAsync(call, isGet: false, FtpWriteMode.Append)
        : uploads.PutAsync(connections.Require(call), call[0], call.Optional(1), Storing.Appending, call.Cancel);

    private Task PutManyAsync(Call call) => call.OnProxy
        ? proxied.CopyManyAsync(Plain(call), isGet: false, confirm("mput"))
        : uploads.PutManyAsync(
            connections.Require(call), patterns.Local(call.Arguments), local => local, StoringOf(call), confirm("mput"),
            call.Cancel);
}
