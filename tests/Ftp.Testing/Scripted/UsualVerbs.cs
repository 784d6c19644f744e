using System.Globalization;
using System.Net;

namespace Ftp.Testing;

/// <summary>What a well-behaved server does about each command, and its last reply to it.</summary>
internal static class UsualVerbs
{
    public const string Unknown = "500 Unknown command", Missing = "550 No such file or directory";
    public const string TimeFormat = "yyyyMMddHHmmss";
    private const string BadArgument = "501 Bad argument";

    public static async Task<string> AnswerAsync(Talk talk)
    {
        if (talk.Verb == "QUIT")
            await talk.HangUpAsync("221 Goodbye");
        if (BeforeLogin(talk) is { } reply)
            return reply;
        if (!talk.IsLoggedIn)
            return "530 Log in first";
        return talk.Verb is "RETR" or "STOR" or "STOU" or "APPE" or "LIST" or "NLST" or "MLSD"
            ? await TransferVerbs.AnswerAsync(talk)
            : AfterLogin(talk);
    }

    private static string? BeforeLogin(Talk talk) => talk.Verb switch
    {
        "USER" => Reply("331 Send the password", () => (talk.User, talk.IsLoggedIn) = (talk.Argument, false)),
        "PASS" when talk.User is null || talk.IsLoggedIn => "503 Send USER first",
        "PASS" when (talk.User, talk.Argument) is ("u", "p") => Reply("230 Welcome", () => talk.IsLoggedIn = true),
        "PASS" => "530 Wrong login",
        "ACCT" => "202 No account is needed",
        "AUTH" => "502 There is no TLS",
        "FEAT" => $"211-Features\n{string.Concat(talk.Script.Features.Select(feature => $" {feature}\n"))}211 End",
        "SYST" => "215 UNIX Type: L8",
        "NOOP" or "OPTS" => "200 Fine",
        _ => null,
    };

    private static string AfterLogin(Talk talk) => talk.Verb switch
    {
        "TYPE" when talk.Argument.ToUpperInvariant() is "A" or "A N" or "I" or "L 8" =>
            Reply("200 Type set", () => talk.IsBinary = talk.Argument[0] is not ('A' or 'a')),
        "MODE" when talk.Argument is "S" => "200 Mode set",
        "STRU" when talk.Argument is "F" => "200 Structure set",
        "TYPE" or "MODE" or "STRU" => "504 Not with that argument",
        "REST" => int.TryParse(talk.Argument, NumberStyles.None, null, out var offset)
            ? Reply("350 Send the transfer command", () => talk.Offset = offset)
            : BadArgument,
        "ABOR" => Reply("225 No transfer to abort", () => talk.Aim(null)),
        "EPSV" when talk.Argument is "ALL" => "200 Fine",
        "EPSV" => $"229 Entering Extended Passive Mode (|||{talk.Listen()}|)",
        "PASV" => $"227 Entering Passive Mode (127,0,0,1,{TwoBytes(talk.Listen())})",
        "LPSV" => $"228 Entering Long Passive Mode (4,4,127,0,0,1,2,{TwoBytes(talk.Listen())})",
        "PORT" or "LPRT" or "EPRT" => ClientPort(talk) is > 0 and < 65536 and var port
            ? Reply("200 Address noted", () => talk.Aim(new IPEndPoint(IPAddress.Loopback, port)))
            : "501 That is not your address",
        "PWD" => $"257 {Quoted(talk.Folder)} is the current directory",
        "CWD" => ChangeFolder(talk, talk.Path),
        "CDUP" => ChangeFolder(talk, $"{talk.Folder}/.."),
        "STAT" => ListingVerbs.Status(talk),
        "MLST" => ListingVerbs.Facts(talk),
        "MFMT" => SetTime(talk),
        _ => AboutAFile(talk, talk.Files, talk.Path),
    };

    private static string AboutAFile(Talk talk, MemoryTree files, string path) => talk.Verb switch
    {
        "SIZE" when TransferVerbs.FileOf(talk) is { } file => $"213 {file.Size}",
        "MDTM" when TransferVerbs.FileOf(talk) is { } file => $"213 {file.Modified.UtcDateTime.ToString(TimeFormat)}",
        "DELE" when files.FindUnfollowed(path) is { IsFolder: false } => Reply("250 Deleted", () => files.Delete(path)),
        "MKD" when files.Exists(path) => "550 File exists",
        "MKD" when HasFolder(files, path) =>
            Reply($"257 {Quoted(files.Resolve(path))} created", () => files.MakeFolder(path)),
        "RMD" when files.Children(path).Any() => "550 Directory not empty",
        "RMD" when files.FindUnfollowed(path) is { IsFolder: true, Name: not "" } =>
            Reply("250 Removed", () => files.Delete(path)),
        "RNFR" when files.Exists(path) => Reply("350 Send the new name", () => talk.RenameSource = path),
        "RNTO" => Rename(talk),
        "SIZE" or "MDTM" or "DELE" or "MKD" or "RMD" or "RNFR" => Missing,
        _ => Unknown,
    };

    public static bool HasFolder(MemoryTree files, string path) =>
        files.Find(MemoryTree.Parent(files.Resolve(path))) is { IsFolder: true };

    private static string Reply(string reply, Action effect)
    {
        effect();
        return reply;
    }

    private static string Quoted(string path) => $"\"{path.Replace("\"", "\"\"")}\"";

    private static string TwoBytes(int port) => $"{port >> 8},{port & 255}";

    private static int ClientPort(Talk talk) => (talk.Verb, talk.Argument.Split(',', '|')) switch
    {
        ("PORT", ["127", "0", "0", "1", var high, var low]) => (Number(high) << 8) | Number(low),
        ("LPRT", ["4", "4", "127", "0", "0", "1", "2", var high, var low]) => (Number(high) << 8) | Number(low),
        ("EPRT", ["", "1", "127.0.0.1", var port, ""]) => Number(port),
        _ => -1,
    };

    private static int Number(string text) => ushort.TryParse(text, out var number) ? number : -1;

    private static string ChangeFolder(Talk talk, string path) => talk.Files.Find(path) is { IsFolder: true }
        ? Reply("250 Directory changed", () => talk.Folder = $"/{talk.Files.Resolve(path).TrimStart('/')}")
        : Missing;

    private static string SetTime(Talk talk)
    {
        if (talk.Argument.Split(' ', 2) is not [var stamp, var name] || !DateTimeOffset.TryParseExact(
            stamp.Split('.')[0], TimeFormat, null, DateTimeStyles.AssumeUniversal, out var time))
        {
            return BadArgument;
        }
        return talk.Files.Exists(talk.PathOf(name))
            ? Reply($"213 Modify={stamp}; {name}", () => talk.Files.Touch(talk.PathOf(name), time))
            : Missing;
    }

    private static string Rename(Talk talk)
    {
        (var source, talk.RenameSource) = (talk.RenameSource, null);
        if (source is null)
            return "503 Send RNFR first";
        return HasFolder(talk.Files, talk.Path) && talk.Files.Find(talk.Path) is not { IsFolder: true }
            ? Reply("250 Renamed", () => talk.Files.Move(source, talk.Path))
            : "550 Cannot rename to that";
    }
}
