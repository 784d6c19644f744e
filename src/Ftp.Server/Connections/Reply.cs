using Ftp.Control;

namespace Ftp.Server.Connections;

/// <summary>A reply of one line or several. No text put into it can end a line or the reply.</summary>
internal sealed record Reply(int Code, string Text)
{
    public static Reply Unavailable => new(421, "Service not available; the server's log has the reason.");

    /// <summary>Lines for people, such as a motd, which go first and each carry the code.</summary>
    public IReadOnlyList<string> Notice { get; init; } = [];

    /// <summary>Lines for programs, which go between the text and a closing line, each after a space.</summary>
    public IReadOnlyList<string>? Body { get; init; }

    public IEnumerable<string> Lines()
    {
        foreach (var line in Notice)
            yield return $"{Code}-{OneLine(line)}";
        yield return $"{Code}{(Body is null ? ' ' : '-')}{OneLine(Text)}";
        if (Body is null)
            yield break;
        foreach (var line in Body)
            yield return $" {OneLine(line)}";
        yield return $"{Code} End";
    }

    public byte[] Encode() => Telnet.Escape(WireEncoding.Default.Encode(string.Join("\r\n", Lines()) + "\r\n"));

    /// <summary>A file's name may hold line breaks, which FTP has no way to carry.</summary>
    public static string OneLine(string text) => text.Replace('\r', '?').Replace('\n', '?').Replace('\0', '?');
}

/// <summary>Ends a command with this reply. The session goes on.</summary>
internal sealed class RefusalException(int code, string text) : Exception(text)
{
    public Reply Reply => new(code, Message);
}

/// <summary>Ends the session, with a last reply if the client can still hear one.</summary>
internal sealed class SessionEndedException(string reason, Reply? farewell = null) : Exception(reason)
{
    public Reply? Farewell => farewell;
}
