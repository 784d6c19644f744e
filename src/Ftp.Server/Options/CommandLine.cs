namespace Ftp.Server.Options;

/// <summary>Reads arguments as getopt_long does: -ll, -P21, -P 21, --root=DIR and --root DIR.</summary>
internal static class CommandLine
{
    private const string Usage = """
        Usage: ftpd --root DIR [options]    share a folder
               ftpd -D [options]            be the system's FTP server
               ftpd [options]               serve one connection for inetd

        """;

    public static string Version => $"ftpd {typeof(CommandLine).Assembly.GetName().Version?.ToString(3)}";

    /// <exception cref="UsageException">An argument is wrong, or two contradict each other.</exception>
    public static ServerOptions Parse(IEnumerable<string> arguments)
    {
        var options = new ServerOptions();
        var rest = new Queue<string>(arguments);
        while (rest.TryDequeue(out var argument))
        {
            if (argument is ['-', '-', _, ..])
                ApplyLong(argument, rest, options);
            else if (argument is ['-', not '-', ..])
                ApplyLetters(argument, rest, options);
            else
                throw new UsageException($"unexpected argument '{argument}'; to share a folder, use --root");
        }
        if (options.Answer is null)
            Complete(options);
        return options;
    }

    public static string Help()
    {
        var rows = OptionTable.All.SelectMany(option => option.Words.Count == 0
            ? [Row($"{option.Name} {option.Value}", option)]
            : option.Words.Select(word => Row($"{option.Name} {word.Name}={word.Value}".TrimEnd('='), word)));
        return string.Join('\n', [Usage, .. rows]);

        static string Row(string spelling, Option option) => $"  {spelling,-26}{option.Help}";
    }

    private static void ApplyLong(string argument, Queue<string> rest, ServerOptions options)
    {
        var parts = argument.Split('=', 2);
        var option = Find(parts[0]);
        if (option.Value is null && parts.Length > 1)
            throw new UsageException($"{option.Name} takes no value");
        Apply(option, parts.ElementAtOrDefault(1), rest, options);
    }

    private static void ApplyLetters(string argument, Queue<string> rest, ServerOptions options)
    {
        for (var i = 1; i < argument.Length; i++)
        {
            var option = Find($"-{argument[i]}");
            Apply(option, i + 1 < argument.Length ? argument[(i + 1)..] : null, rest, options);
            if (option.Value is not null)
                return;
        }
    }

    private static void Apply(Option option, string? attached, Queue<string> rest, ServerOptions options)
    {
        var text = option.Value is null ? "" : attached ?? (rest.TryDequeue(out var next) ? next : "");
        if (option.Value is not null && text == "")
            throw new UsageException($"{option.Name} needs a value: {option.Name} {option.Value}");
        option.Apply(options, new OptionValue(option.Name, text));
    }

    private static Option Find(string name) =>
        OptionTable.All.FirstOrDefault(option => option.Name == name)
        ?? throw new UsageException($"unknown option {name}");

    private static void Complete(ServerOptions options)
    {
        var shares = options.SharedFolder is not null;
        if (!shares && (options.ShareIsWritable || options.ShareUser is not null))
            throw new UsageException("--write and --user need --root");
        if (options.PasswordFile is not null && options.ShareUser is null)
            throw new UsageException("--password-file needs --user");
        if (options.ShareIsWritable && options.IsReadOnly)
            throw new UsageException("--write and -r contradict each other");
        if (options.GuestsOnly && options.ShareUser is not null)
            throw new UsageException("-A and --user would let nobody in");
        if (options.StaysInForeground && !options.IsDaemon && !shares)
            throw new UsageException("--foreground needs -D");
        options.MostIdleSeconds = Math.Max(options.MostIdleSeconds, options.IdleSeconds);
        options.Tls.Complete(options.ConfigPath("ftpd.pem"), onByDefault: !shares);
    }
}
