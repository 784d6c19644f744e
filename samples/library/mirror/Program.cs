// Makes a local folder match a remote one, and shows how far it has got.
// usage: FTP_PASSWORD=... dotnet run -- HOST PORT USER REMOTE-FOLDER LOCAL-FOLDER
using Ftp;
using Ftp.Transfers;

using var stop = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    stop.Cancel();
};

var login = new FtpLogin(args[2], Environment.GetEnvironmentVariable("FTP_PASSWORD"));
await using var server = new FtpStore(args[0], int.Parse(args[1], provider: null), login);
await using var job = new TransferJob(server, new LocalStore());

var mirror = job.MirrorAsync(args[3], args[4], cancel: stop.Token);
while (await Task.WhenAny(mirror, Task.Delay(1000)) != mirror)
    Console.WriteLine($"{job.Progress.Bytes} of {job.Progress.TotalBytes} bytes");

try
{
    await mirror;
    Console.WriteLine($"{job.Progress.Files} files");
    return 0;
}
catch (Exception failure) when (failure is StoreException or OperationCanceledException)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}
