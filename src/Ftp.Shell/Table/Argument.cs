namespace Ftp.Shell.Table;

/// <summary>What an argument names, which decides how Tab completes it.</summary>
internal enum ArgumentKind
{
    Text,

    /// <summary>Never asked for aloud, and never kept in the history.</summary>
    Secret,
    Choice,
    LocalFile,
    LocalFolder,
    RemoteFile,
    RemoteFolder,
    Host,
    Macro,
    Command,
    Option,
    OptionValue,
}

/// <summary>One argument of a command. A missing one that is not optional is asked for.</summary>
internal sealed record Argument(string Name, ArgumentKind Kind)
{
    public bool IsOptional { get; private init; }

    public bool IsRepeated { get; private init; }

    /// <summary>Optional, but asked for when the one before it had to be, as the classic get and put do.</summary>
    public bool IsAskedAlong { get; private init; }

    /// <summary>Optional, but only together with the one before it.</summary>
    public bool IsPaired { get; private init; }

    /// <summary>A lone # here is the argument, and starts no comment.</summary>
    public bool MayBeHash { get; init; }

    public IReadOnlyList<string> Choices { get; private init; } = [];

    public bool IsPath => Kind
        is ArgumentKind.LocalFile or ArgumentKind.LocalFolder or ArgumentKind.RemoteFile or ArgumentKind.RemoteFolder;

    public bool IsRemote => Kind is ArgumentKind.RemoteFile or ArgumentKind.RemoteFolder;

    public Argument Optional => this with { IsOptional = true };

    public Argument AskedAlong => this with { IsOptional = true, IsAskedAlong = true };

    public Argument Paired => this with { IsOptional = true, IsPaired = true };

    public Argument Repeated => this with { IsRepeated = true };

    public static Argument Text(string name) => new(name, ArgumentKind.Text);

    public static Argument Secret(string name) => new(name, ArgumentKind.Secret);

    public static Argument LocalFile(string name = "local-file") => new(name, ArgumentKind.LocalFile);

    public static Argument LocalFolder(string name = "local-directory") => new(name, ArgumentKind.LocalFolder);

    public static Argument RemoteFile(string name = "remote-file") => new(name, ArgumentKind.RemoteFile);

    public static Argument RemoteFolder(string name = "remote-directory") => new(name, ArgumentKind.RemoteFolder);

    public static Argument Choice(params string[] choices) =>
        new(string.Join('|', choices), ArgumentKind.Choice) { Choices = choices };

    public override string ToString()
    {
        var text = IsRepeated ? $"{Name} ..." : Name;
        return IsOptional ? $"[{text}]" : text;
    }
}
