namespace Ftp.Shell.Table;

/// <summary>What the shell must know about a command before running it.</summary>
[Flags]
internal enum Traits
{
    None = 0,
    NeedsConnection = 1,

    /// <summary>Its failure is a failed transfer, which the exit status of every script reports.</summary>
    Transfers = 2,

    /// <summary>Cached remote names are stale after it.</summary>
    ChangesRemote = 4,

    /// <summary>It may follow <c>proxy</c>.</summary>
    Proxy = 8,

    /// <summary>A last &amp; runs it in the background.</summary>
    Background = 16,

    /// <summary>A question to the server.</summary>
    Query = NeedsConnection | Proxy,

    /// <summary>An order to the server.</summary>
    Order = Query | ChangesRemote,

    Download = Query | Transfers | Background,
    Upload = Order | Transfers | Background,
}

/// <summary>
/// One row of the command table. Help, usage, abbreviation, completion, prompts and the manual all read it.
/// </summary>
internal sealed record Command(
    string Name, string Summary, Traits Traits, IReadOnlyList<Argument> Arguments, Func<Call, Task> RunAsync)
{
    public Command(string name, string summary, Traits traits, IReadOnlyList<Argument> arguments, Action<Call> run)
        : this(name, summary, traits, arguments, call =>
        {
            run(call);
            return Task.CompletedTask;
        })
    {
    }

    public IReadOnlyList<string> Aliases { get; init; } = [];

    public IReadOnlyList<Flag> Flags { get; init; } = [];

    /// <summary>What the manual and <c>help NAME</c> say beyond the summary.</summary>
    public string? Details { get; init; }

    public string? Example { get; init; }

    public IEnumerable<string> Names => Aliases.Prepend(Name);

    public string Usage => string.Join(' ',
        [Name, .. Flags.Select(flag => flag.ToString()), .. Arguments.Select(argument => argument.ToString())]);

    public bool Has(Traits traits) => (Traits & traits) == traits;

    /// <summary>The argument at a position; a repeated one takes all that follow.</summary>
    public Argument? ArgumentAt(int index) =>
        Arguments.Take(index + 1).FirstOrDefault(argument => argument.IsRepeated)
        ?? Arguments.ElementAtOrDefault(index);
}

/// <summary>An option of a command, with the name of its value if it takes one.</summary>
internal sealed record Flag(string Name, string Summary, string? Value = null)
{
    public override string ToString() => Value is null ? $"[{Name}]" : $"[{Name} {Value}]";
}

/// <summary>The commands on one subject.</summary>
internal sealed record CommandGroup(string Title, IReadOnlyList<Command> Commands);
