namespace Ftp.Shell.Lines;

/// <summary>
/// The script of <c>-s:FILE</c>, which was written for the ftp.exe of Windows. It stands in for the input, so answers
/// and passwords come from it too. Where one of its commands means something else here, the line is reworded.
/// </summary>
internal sealed class FtpExeScript(InputLines input, string path, string firstFolder) : ILineSource
{
    private static readonly string[] Commands = (
        "append ascii bell binary bye cd close debug delete dir disconnect get glob hash help lcd literal ls mdelete "
        + "mdir mget mkdir mls mput open prompt put pwd quit quote recv remotehelp rename rmdir send status trace type "
        + "user verbose").Split(' ');

    public bool IsTyped => false;

    public bool HasDosPaths => true;

    public string? Place => $"{path}:{input.Number}";

    public string? ReadCommand(CancellationToken cancel) =>
        input.IsInScript ? Reword(input.ReadCommand(cancel)!, firstFolder) : null;

    public string? ReadLine(CancellationToken cancel) => input.IsInScript ? input.ReadLine(cancel) : null;

    public static string Reword(string line, string firstFolder)
    {
        if (Words.Split(line, hasDosPaths: true) is not [var first, .. var arguments])
            return line;
        var matches = Array.FindAll(Commands, name => name.StartsWith(first.Text, StringComparison.OrdinalIgnoreCase));
        return matches switch
        {
            // Its ls gives bare names, and its lcd alone goes back to where it started.
            ["ls"] => "nlist" + line[first.End..],
            ["lcd"] when arguments.Count == 0 => $"lcd {Words.Quote(firstFolder, hasDosPaths: true)}",
            [var name] => name + line[first.End..],
            _ => line,
        };
    }
}
