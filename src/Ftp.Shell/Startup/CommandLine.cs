using Ftp.Cli;
using Ftp.Cli.Text;

namespace Ftp.Shell.Startup;

/// <summary>
/// Reads the arguments as GNU getopt would: in any order, short ones joined, and long ones abbreviated.
/// </summary>
internal static class CommandLine
{
    public static Invocation Parse(string program, IReadOnlyList<string> arguments)
    {
        var invocation = new Invocation();
        var rest = new Queue<string>(
            arguments is ["-V"] ? ["--version"] : FtpExeOptions.Translate(arguments, invocation));
        if (Path.GetFileNameWithoutExtension(program) == "pftp")
            Find("-p").Apply(invocation, "");

        while (rest.TryDequeue(out var word) && word != "--")
        {
            if (word is ['-', '-', ..])
                TakeLong(word);
            else if (word is ['-', _, ..])
                TakeShort(word);
            // No host or URL starts so, but a file to upload may.
            else if (Typography.LooksLikeOption(word) && invocation.UploadTo is null)
                throw Misuse($"{word.Split('=')[0]} starts with a long dash; an option starts with - or --");
            else
                invocation.Operands.Add(word);
        }
        invocation.Operands.AddRange(rest);
        if (invocation is { FtpExeScript: not null, Scripts.Count: > 0 })
            throw Misuse("-s:FILE does not go with --batch or --execute");
        return invocation;

        void TakeLong(string word)
        {
            var (name, value) = word.Split('=', 2) is [var left, var right] ? (left, right) : (word, null);
            var option = Find(name);
            if (option.Value is null && value is not null)
                throw Misuse($"{name} takes no value");
            option.Apply(invocation, value ?? (option.Value is null || option.IsValueOptional ? "" : Next(name)));
        }

        void TakeShort(string word)
        {
            for (var i = 1; i < word.Length; i++)
            {
                var option = Find($"-{word[i]}");
                if (option.Value is not null)
                {
                    option.Apply(invocation, i + 1 < word.Length ? word[(i + 1)..] : Next($"-{word[i]}"));
                    return;
                }
                option.Apply(invocation, "");
            }
        }

        string Next(string name) => rest.TryDequeue(out var value) ? value : throw Misuse($"{name} needs a value");
    }

    // An abbreviation that inetutils understands keeps its meaning: those options have a short form, or are --prompt.
    private static Switch Find(string name)
    {
        if (Array.Find(Switches.All, option => option.Names.Contains(name)) is { } exact)
            return exact;
        var matches = Array.FindAll(Switches.All, option => name.Length > 2
            && option.Names.Any(spelling => spelling.StartsWith(name, StringComparison.Ordinal)));
        var classic = Array.FindAll(matches, option => option.Names.Length > 1 || option.IsValueOptional);
        return (matches, classic) switch
        {
            ([var only], _) => only,
            (_, [var only]) => only,
            ([], _) => throw Misuse($"there is no option {name}"),
            _ => throw Misuse($"{name} could be {string.Join(" or ", matches.Select(option => option.Names[^1]))}"),
        };
    }

    private static Failure Misuse(string reason) => Failure.Usage($"{reason}; try ftp --help");
}
