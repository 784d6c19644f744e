using System.Globalization;
using Ftp.Server.Native;

namespace Ftp.Server.Options;

/// <summary>The command line is wrong.</summary>
internal sealed class UsageException(string message) : Exception(message);

/// <summary>An option, or a word that -a, -L or -z takes. Value is what help calls its value, if it has one.</summary>
internal sealed record Option(string Name, string? Value, string Help, Action<ServerOptions, OptionValue> Apply)
{
    public Option(string name, string help, Action<ServerOptions> apply)
        : this(name, null, help, (options, _) => apply(options))
    {
    }

    /// <summary>The words that this option takes, in place of a value of its own.</summary>
    public IReadOnlyList<Option> Words { get; private init; } = [];

    public static Option WithWords(string name, IReadOnlyList<Option> words, Action<ServerOptions>? first = null) =>
        new(name, "WORD", "", (options, value) =>
        {
            first?.Invoke(options);
            value.ApplyAsOneOf(words, options);
        })
        { Words = words };
}

/// <summary>The text given to an option. Each reader names the option when it refuses the text.</summary>
internal readonly record struct OptionValue(string Option, string Text)
{
    public int Number(int least, int most) => Decimal(Text) is { } number && number >= least && number <= most
        ? number
        : throw Wrong($"a number from {least} to {most}");

    /// <summary>At most 24 days, which in milliseconds still fits a poll.</summary>
    public int Seconds() => Number(1, 2_000_000);

    public int Count() => Number(1, 1_000_000);

    public int Port() => Decimal(Text) is not null
        ? Number(0, ushort.MaxValue)
        : Daemon.ServicePort(Text) ?? throw Wrong("a port number or the name of a service");

    public (int First, int Last) PortRange() =>
        Text.Split('-') is [var low, var high] && (Decimal(low), Decimal(high)) is (int first and >= 1024, int last)
        && first <= last && last <= ushort.MaxValue
            ? (first, last)
            : throw Wrong("two ports from 1024 to 65535, such as 50000-50100");

    public int Umask() => Octal.Permissions(Text) ?? throw Wrong("an octal number from 0 to 777");

    public TransferFormat Format(bool allowAnonymous) => Text switch
    {
        "anon" when allowAnonymous => TransferFormat.Anonymous,
        "wu-orig" => TransferFormat.Original,
        "wu-ext" => TransferFormat.Extended,
        _ => throw Wrong(allowAnonymous ? "anon, wu-orig or wu-ext" : "wu-orig or wu-ext"),
    };

    public void ApplyAsOneOf(IReadOnlyList<Option> words, ServerOptions options)
    {
        var parts = Text.Split('=', 2);
        var word = words.FirstOrDefault(word => word.Name == parts[0])
            ?? throw Wrong($"one of {string.Join(", ", words.Select(word => word.Name))}");
        var name = $"{Option} {word.Name}";
        if (word.Value is not null && parts is [_] or [_, ""])
            throw new UsageException($"{name} needs a value: {word.Name}={word.Value}");
        if (word.Value is null && parts.Length > 1)
            throw new UsageException($"{name} takes no value");
        word.Apply(options, new(name, parts[^1]));
    }

    private static int? Decimal(string text) => int.TryParse(text, NumberStyles.None, null, out var n) ? n : null;

    private UsageException Wrong(string expected) => new($"{Option} takes {expected}, not '{Text}'");
}
