using System.Text;

namespace Ftp.Testing;

/// <summary>
/// Handlers that many scripts need. A position counts from the start of the file or listing, so a transfer that is
/// resumed stops at the same place. They work for uploads and downloads alike.
/// </summary>
public static class Act
{
    public static Handler HangUp(string? lastWords = null) => talk => talk.HangUpAsync(lastWords);

    public static Handler Stall() => talk => talk.StallAsync();

    /// <summary>Obeys the command, answers it, and hangs up.</summary>
    public static Handler ProceedThenHangUp(string? lastWords = null) => async talk =>
    {
        await talk.ProceedAsync();
        await talk.HangUpAsync(lastWords);
    };

    /// <summary>Obeys the command, and hangs up in place of the last reply.</summary>
    public static Handler LoseReply() => async talk =>
    {
        await UsualVerbs.AnswerAsync(talk);
        await talk.HangUpAsync();
    };

    /// <summary>Lets the client in, whatever it sent.</summary>
    public static Handler LogIn() => talk =>
    {
        talk.IsLoggedIn = true;
        return talk.SayAsync("230 Welcome");
    };

    /// <summary>A whole download or listing of this text, with each piece in a packet of its own.</summary>
    public static Handler Send(params string[] pieces) => async talk =>
    {
        await talk.SayAsync("150 Sending");
        var data = await talk.OpenDataAsync();
        foreach (var piece in pieces)
        {
            await data.WriteAsync(talk.Script.Encoding.GetBytes(piece));
            await talk.PauseAsync(pieces.Length > 1 ? 20 : 0);
        }
        talk.CloseData();
        await talk.SayAsync("226 Transfer complete");
    };

    /// <summary>Closes the data connection at a byte, and gives this last reply.</summary>
    public static Handler CutAt(int position, string reply = "426 Transfer aborted", bool reset = false) =>
        At(position, talk =>
        {
            talk.CloseData(reset);
            return talk.SayAsync(reply);
        });

    /// <summary>Moves all the data, and gives this last reply.</summary>
    public static Handler EndWith(string reply) => CutAt(int.MaxValue, reply);

    /// <summary>Closes both connections at a byte.</summary>
    public static Handler DropAt(int position) => At(position, HangUp());

    /// <summary>Falls silent at a byte, with both connections open.</summary>
    public static Handler StallAt(int position) => At(position, Stall());

    /// <summary>Pauses at a byte until the next command, and answers it as an ABOR.</summary>
    public static Handler AwaitAbortAt(int position) => At(position, async talk =>
    {
        await talk.ReadAsync();
        talk.CloseData();
        await talk.SayAsync("426 Transfer aborted");
        await talk.SayAsync("226 Abort done");
    });

    /// <summary>Writes the start, and then the piece without end, on the control connection.</summary>
    public static Handler Flood(string start, string piece) => async talk =>
    {
        var block = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(piece, 1 + ((64 << 10) / piece.Length))));
        await talk.WriteAsync(Encoding.UTF8.GetBytes(start));
        while (true)
            await talk.WriteAsync(block);
    };

    private static Handler At(int position, Handler then) => async talk =>
    {
        if (await talk.TransferUpToAsync(position))
            await then(talk);
    };
}
