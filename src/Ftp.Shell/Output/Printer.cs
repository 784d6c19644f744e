using System.Text;
using Ftp.Cli;
using Ftp.Control;
using Ftp.Platform;
using Ftp.Shell.Lines;
using Ftp.Shell.Settings;
using Ftp.Terminal;
using Ftp.Transfers;

namespace Ftp.Shell.Output;

/// <summary>
/// All text for the user. A line leaves in one write, which Emacs relies on. What the server says goes to standard
/// output, where scripts have always searched for it, and our own complaints to standard error.
/// </summary>
internal sealed class Printer(Stream output, Stream error, ShellSettings settings)
{
    private readonly Lock turn = new();
    private IOException? broken;
    private volatile bool isMidLine;

    /// <summary>Standard output, for data.</summary>
    public Stream Data => output;

    /// <summary>Sends all text to standard error, while standard output carries a file.</summary>
    public bool IsDiverted { get; set; }

    /// <summary>Drops the lines for standard output, while the start-up file runs or Tab asks the server.</summary>
    public bool IsMuted { get; set; }

    /// <summary>Whether failures belong on standard error alone, where no old script is looking for them.</summary>
    public Func<bool> KeepsFailuresAside { get; set; } = () => false;

    /// <summary>A bar that lines must be written above.</summary>
    public ProgressBar? Bar { get; set; }

    public bool UsesColour { get; init; }

    private Stream Text => IsMuted ? Stream.Null : IsDiverted ? error : output;

    public void Line(string text) => WriteLine(Text, Safe(text));

    /// <summary>A line that only verbose mode shows.</summary>
    public void Note(string text)
    {
        if (settings.Verbose)
            Line(text);
    }

    public void Heading(string text) => WriteLine(Text, UsesColour ? $"\e[1m{text}\e[0m" : text);

    public void Warn(string message) => Aside($"ftp: {message}");

    /// <summary>A line on standard error.</summary>
    public void Aside(string text) => WriteLine(error, Printable.Escape(text));

    /// <summary>Text that an answer will follow on the same line.</summary>
    public void Prompt(string text) => Raw(Safe(text));

    /// <summary>Our own text as it is, with no line end.</summary>
    public void Raw(string text) => Write(Text, text);

    /// <summary>Hash marks or a byte counter, whose line the next output will end.</summary>
    public void Marks(string text)
    {
        lock (turn)
        {
            Raw(text);
            isMidLine = true;
        }
    }

    /// <summary>The terminal has echoed a key, whose line the next output will end. A bar wipes it instead.</summary>
    public void NoteEcho()
    {
        if (Bar is null)
            isMidLine = true;
    }

    public void EndMarks()
    {
        lock (turn)
        {
            if (isMidLine)
                Raw(Environment.NewLine);
            isMidLine = false;
        }
    }

    /// <summary>In verbose mode, any reply; otherwise only a refusal, and that without its code.</summary>
    public void Reply(FtpReply reply) => WriteLines(Shown(reply, reply.IsFailure));

    /// <summary>The lines of a reply that is no refusal, for verbose mode.</summary>
    public void Reply(string reply) => Array.ForEach(reply.Split('\n'), Note);

    /// <summary>A reply on the way to the data. Emacs would take "200 EPRT ..." for the end of the transfer.</summary>
    public void Prelude(string reply)
    {
        if (!reply.StartsWith("200", StringComparison.Ordinal)
            || reply.StartsWith("200 PORT ", StringComparison.Ordinal))
        {
            Reply(reply);
        }
    }

    /// <summary>What a background job has written, once it is safe to show.</summary>
    public void Replay(byte[] text, byte[] errors)
    {
        foreach (var line in WireEncoding.Default.Decode(text).Split(Environment.NewLine).SkipLast(1))
            Line(line);
        foreach (var line in WireEncoding.Default.Decode(errors).Split(Environment.NewLine).SkipLast(1))
            Aside(line);
    }

    /// <summary>A reply that the user asked for.</summary>
    public void Answer(FtpReply reply) => WriteLines(reply.Lines);

    public void Failure(Exception failure)
    {
        if (failure is ShownFailure or JobFailedException)
            return;
        var isAside = KeepsFailuresAside() && !settings.Verbose;
        Action<string> say = isAside ? Aside : Line;
        if (failure is PlainFailure)
        {
            if (IsMuted && !isAside)
                Warn(Describe(failure));
            Array.ForEach(failure.Message.Split('\n'), say);
            return;
        }
        var reply = Cli.Failure.ReplyOf(failure);
        var isLogin = failure is Failure { Code: ExitCode.Login or ExitCode.Tls };
        var isFarewell = settings.Verbose && failure is FtpConnectionException;
        if (reply is not null && (failure is FtpRefusedException || isLogin || isFarewell))
            Shown(reply, isRefusal: true).ForEach(say);
        if (failure is Failure { Code: ExitCode.Login } && reply is not null)
            say(failure.Message);
        else if (failure is not FtpRefusedException)
            Warn(Describe(failure));
        if (failure is Failure { Hint: { } hint })
            Warn(hint);
    }

    /// <summary>A failure in one line.</summary>
    public static string Describe(Exception failure) => failure switch
    {
        OperationCanceledException => "interrupted",
        _ when Errno.IsOfFiles(failure) => Errno.Describe(failure),
        StoreException { Kind: StoreError.UnknownTimeZone } =>
            $"{failure.Message}; state it with: set server-zone +HH:MM, or 0 for UTC",
        _ => failure.Message.ReplaceLineEndings(" "),
    };

    /// <summary>Nobody is reading any more, so the script must not go on as if they were.</summary>
    public void ThrowIfBroken()
    {
        if (broken is null)
            return;
        Warn($"standard output: {Describe(broken)}");
        broken = null;
        throw new OutputClosedException();
    }

    /// <summary>Notes that standard output has failed a write of data.</summary>
    public void Break(IOException failure) => broken ??= failure;

    // Standard error may well be a terminal when standard output is not.
    private string Safe(string text) => settings.QuoteControls || IsDiverted ? Printable.Escape(text) : text;

    private List<string> Shown(FtpReply reply, bool isRefusal) => settings.Verbose ? [.. reply.Lines]
        : isRefusal ? [.. reply.Lines.Select(line => reply.WithoutCode(line) is [_, ..] text ? text : line)]
        : [];

    private void WriteLines(IEnumerable<string> lines)
    {
        foreach (var line in lines)
            Line(line);
    }

    private void WriteLine(Stream stream, string line)
    {
        if (Bar is { } bar)
            bar.Above(Put);
        else
            Put();

        void Put()
        {
            lock (turn)
            {
                EndMarks();
                Write(stream, line + Environment.NewLine);
            }
        }
    }

    private void Write(Stream stream, string text)
    {
        try
        {
            stream.Write(Bytes(text));
        }
        catch (IOException failure)
        {
            if (stream == output)
                Break(failure);
        }
    }

    /// <summary>Names go out byte for byte.</summary>
    public static byte[] Bytes(string text)
    {
        try
        {
            return WireEncoding.Default.Encode(text);
        }
        catch (ArgumentException)
        {
            return Encoding.UTF8.GetBytes(text);
        }
    }
}

/// <summary>Ends the program, as SIGPIPE would, once the reason has been shown.</summary>
internal sealed class OutputClosedException : Exception;
