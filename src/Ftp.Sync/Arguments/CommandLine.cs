using System.Globalization;
using Ftp.Cli;
using Ftp.Cli.Text;
using Ftp.Platform.Files;

namespace Ftp.Sync.Arguments;

/// <summary>Reads the arguments from left to right.</summary>
internal sealed class CommandLine
{
    private const int LargestBias = 24 * 60;

    private readonly Options options = new();
    private FileRules rules = new();
    private bool awaitsTlsOption;

    public static Options Parse(IReadOnlyList<string> arguments, Disk disk)
    {
        // Among other arguments, these two name the files -help and -version.
        if (arguments is ["--help" or "--version"])
            return new Options { Answer = arguments[0] == "--help" ? Help.Long : Help.Version };
        var reader = new CommandLine();
        foreach (var word in new ArgumentFile(disk).Expand(arguments))
        {
            try
            {
                // Only the first letter is repeated, since a password may follow it.
                if (Typography.LooksLikeOption(word.Text) && !disk.Exists(word.Text))
                    throw Failure.Usage($"{word.Text[..2]} starts with a long dash; an option starts with -");
                reader.Take(word.Text);
            }
            catch (Failure failure)
            {
                throw Failure.Usage(word.Place + failure.Message);
            }
            if (reader.options.Answer is not null)
                return reader.options;
        }
        return reader.Finish();
    }

    private static int Number(string value, int least, int most, string complaint) =>
        int.TryParse(value, NumberStyles.AllowLeadingSign, null, out var number) && number >= least && number <= most
            ? number
            : throw Failure.Usage($"{complaint} from {least} to {most}, not {value}");

    private Options Finish()
    {
        if (awaitsTlsOption)
            throw Failure.Usage("-z needs an option after it, such as: -z secure");
        if (options.Files.Count == 0)
            throw Failure.Usage("no file is named");
        if (rules.Ways == Ways.None && options.Files.TrueForAll(file => file.Rules.Ways != Ways.None))
            throw Failure.Usage("-0 holds only for the files after it, and there are none; put it first");
        if (options is { Host: null, User: not null })
            throw Failure.Usage("-U needs a host: name it with -H");
        return options;
    }

    private void Take(string word)
    {
        if (word.AsSpan().ContainsAny('\0', '\r', '\n'))
            throw Failure.Usage("an argument holds a line end or a NUL, which FTP cannot carry");
        if (awaitsTlsOption)
            (options.Tls, awaitsTlsOption) = (options.Tls.With(word), false);
        else if (word is "" or "-")
            throw Failure.Usage(word == "" ? "an argument is empty" : "- is no option; a file of that name is --");
        else if (word == "--dry-run")
            throw Failure.Usage("to see what would move, put -0V before the files");
        else if (word is ['-', '-' or '@', ..])
            options.Files.Add(new FileArgument(word[1..], rules));
        else if (word[0] == '-')
            TakeLetters(word);
        else
            options.Files.Add(new FileArgument(word, rules));
    }

    private void TakeLetters(string word)
    {
        for (var i = 1; i < word.Length; i++)
        {
            switch (word[i])
            {
                case 'L' or 'R' or 'H' or 'U' or 'P' or 'T' or 'J' or 'z':
                    TakeValue(word[i], word[(i + 1)..]);
                    return;
                case '?' or 'h' when word.Length == 2:
                    options.Answer = word[i] == 'h' ? Help.Long : Help.Short;
                    break;
                // "-hexample.org" is a slip for -H, and must not end in success with nothing moved.
                case 'h':
                    throw Failure.Usage("-h stands alone; a host goes in -H");
                case 'V':
                    options.Verbosity++;
                    break;
                default:
                    // Only the letter is repeated: the word may be a password after -p in place of -P.
                    rules = RulesAfter(word[i]) ?? throw Failure.Usage(
                        $"there is no option -{word[i]}; a file whose name starts with - takes a second -");
                    break;
            }
        }
    }

    private FileRules? RulesAfter(char letter) => letter switch
    {
        '2' => rules with { Ways = Ways.Both },
        '0' => rules with { Ways = Ways.None },
        'p' => rules with { Ways = Ways.Put },
        'g' => rules with { Ways = Ways.Get },
        'n' => rules with { Touch = false },
        't' => rules with { Touch = true },
        'a' => rules with { Type = FtpType.Ascii },
        'b' => rules with { Type = FtpType.Binary },
        'i' => rules with { Case = LetterCase.Ignore },
        's' => rules with { Case = LetterCase.Sensitive },
        'r' => rules with { Case = LetterCase.Rename },
        _ => null,
    };

    private void TakeValue(char letter, string value)
    {
        switch (letter)
        {
            case 'P':
                options.Password = value;
                break;
            case 'z' when value == "":
                awaitsTlsOption = true;
                break;
            case var _ when value == "":
                throw Failure.Usage($"-{letter} needs its value right after it, with no blank between");
            case 'z':
                options.Tls = options.Tls.With(value);
                break;
            case 'L':
                options.LocalFolders.Add(value);
                break;
            case 'R':
                options.RemoteFolder = value;
                break;
            case 'H':
                options.Host = HostName.Parse(value);
                break;
            case 'U':
                options.User = value;
                break;
            case 'T':
                options.Bias = TimeSpan.FromMinutes(Number(value, -LargestBias, LargestBias, "-T takes minutes"));
                break;
            case 'J':
                options.Connections = Number(value, 1, JobLimits.MostConnections, "-J takes a number");
                break;
        }
    }
}
