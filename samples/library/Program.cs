// Downloads the newest file of a server's login folder, and leaves a receipt there.
// usage: FTP_PASSWORD=... dotnet run -- HOST PORT USER
using Ftp;

await using var client = await FtpClient.ConnectAsync(args[0], int.Parse(args[1], provider: null));
await client.LoginAsync(args[2], Environment.GetEnvironmentVariable("FTP_PASSWORD"));

var listing = await client.ListAsync();
var newest = listing.Entries.Where(entry => entry.Kind == FtpEntryKind.File).MaxBy(entry => entry.Modified)
    ?? throw new InvalidOperationException("The folder holds no files.");

// The name comes from the server, so only its last step is used, and it replaces nothing.
await using (var file = new FileStream(Path.GetFileName(newest.Name), FileMode.CreateNew))
{
    var result = await client.DownloadAsync(newest.Name, file);
    Console.WriteLine($"{result.Bytes} bytes");
}

await using var receipt = new StreamWriter(await client.OpenWriteAsync(newest.Name + ".seen"));
await receipt.WriteLineAsync("Thank you.");
