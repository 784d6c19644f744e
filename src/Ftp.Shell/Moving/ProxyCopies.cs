using System.IO.Abstractions;
using Ftp.Shell.Lines;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Files;

namespace Ftp.Shell.Moving;

/// <summary>Transfers after <c>proxy</c>. A get goes from the first server to the second, and a put back.</summary>
internal sealed class ProxyCopies(
    IFileSystem files, Connections connections, ShellSettings settings, Patterns patterns, Jobs jobs)
{
    public Task CopyAsync(Call call, bool isGet, FtpWriteMode mode = FtpWriteMode.Replace)
    {
        var copy = Plan(call[0], call.Optional(1), isGet, mode) with { Offset = settings.TakeRestartPoint() };
        return jobs.RunAsync(connections.Require(onProxy: true), copy, Telling.Stream, call.Cancel);
    }

    public Task CopyManyAsync(Call call, bool isGet, Confirmation confirmation) =>
        jobs.RunAsync(connections.Require(onProxy: true), Parallelism.None, Telling.Stream, async batch =>
        {
            var found = await patterns.RemoteAsync(connections.Require(!isGet), call.Arguments, batch, call.Cancel);
            await Jobs.QueueAsync(
                batch, found, match => match.Path, match => Plan(match.Path, null, isGet, FtpWriteMode.Replace),
                confirmation, call.Cancel);
        });

    private ServerCopy Plan(string source, string? target, bool isGet, FtpWriteMode mode)
    {
        target ??= isGet ? settings.Names.ForDownload(source) : settings.Names.ForUpload(source);
        var isUnique = mode == FtpWriteMode.Replace && (isGet ? settings.UniqueLocalNames : settings.UniqueRemoteNames);
        var (onFirst, onSecond) = isGet ? (source, target) : (target, source);
        return new ServerCopy(settings.ForMoves(files), onFirst, onSecond, connections.Require(onProxy: false), isGet)
        {
            WriteMode = isUnique ? FtpWriteMode.Unique : mode,
        };
    }
}
