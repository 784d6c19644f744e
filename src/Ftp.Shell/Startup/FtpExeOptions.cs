using Ftp.Shell.Settings;

namespace Ftp.Shell.Startup;

/// <summary>The options of the ftp.exe of Windows, which take their values after a colon.</summary>
internal static class FtpExeOptions
{
    /// <summary>Applies those that have no twin here, and returns the arguments in our own terms.</summary>
    public static List<string> Translate(IReadOnlyList<string> arguments, Invocation invocation)
    {
        List<string> rest = [];
        foreach (var word in arguments)
        {
            // -s::1 is a local IPv6 address.
            if (word is ['-', 's' or 'S', ':', .. var file] && file is not [':', ..] && !rest.Contains("--"))
                invocation.FtpExeScript = Switches.Full(file);
            // Sizes and counts of buffers, which the kernel chooses better.
            else if (word is ['-', 'w' or 'x' or 'r' or 'b', ':', .. var size] && !rest.Contains("--"))
                _ = Values.Bytes(size);
            else
                rest.Add(word);
        }
        if (invocation.FtpExeScript is null)
            return rest;
        invocation.Changes.Add(settings => settings.Verbose = settings.ActsAsFtpExe = true);
        return [.. rest.SelectMany(WithOurLetters)];
    }

    // There -v is quiet, -A is anonymous, and -a concerns active mode.
    private static IEnumerable<string> WithOurLetters(string word) =>
        word is ['-', _, ..] && word[1..].All("vdingaA".Contains)
            ? word[1..].Where(letter => letter != 'a').Select(letter => letter switch
            {
                'v' => "-V",
                'A' => "-a",
                _ => $"-{letter}",
            })
            : [word];
}
