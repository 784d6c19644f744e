using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Ftp.EndToEnd.Urls;

/// <summary>A web server that gives its answers in turn, one a connection, and the last for ever after.</summary>
public sealed class ScriptedWeb : IDisposable
{
    /// <summary>At the end of an answer, it keeps the connection open and silent.</summary>
    public const string Stall = "<stall>";

    private readonly TcpListener listener;
    private readonly ConcurrentQueue<string> requests = new();
    private readonly string[] answers;

    public ScriptedWeb(params string[] answers) : this(IPAddress.Loopback, answers)
    {
    }

    public ScriptedWeb(IPAddress address, params string[] answers)
    {
        (listener, this.answers) = (new TcpListener(address, 0), answers);
        listener.Start();
        _ = Task.Run(ServeAsync);
    }

    /// <summary>The head of each request, with "\n" between its lines.</summary>
    public IReadOnlyList<string> Requests => [.. requests];

    /// <summary>Where the last request came from.</summary>
    public IPAddress? Caller { get; private set; }

    /// <summary>An answer whose body may be shorter than its headers say.</summary>
    public static string Raw(string status, string body, params string[] headers) =>
        $"HTTP/1.1 {status}\r\nConnection: close\r\n{string.Concat(headers.Select(line => line + "\r\n"))}\r\n{body}";

    public static string Page(string body, string status = "200 OK") =>
        Raw(status, body, $"Content-Length: {body.Length}");

    public static string Redirect(string location, int status = 302) =>
        Raw($"{status} Moved", "moved", "Content-Length: 5", $"Location: {location}");

    public static string Basic(string login) => $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(login))}";

    public string Url(string path = "a", string login = "") => $"http://{login}{listener.LocalEndpoint}/{path}";

    public void Dispose() => listener.Dispose();

    private async Task ServeAsync()
    {
        for (var turn = 0; ; turn++)
            _ = AnswerAsync(await listener.AcceptSocketAsync(), answers[Math.Min(turn, answers.Length - 1)]);
    }

    private async Task AnswerAsync(Socket socket, string answer)
    {
        using var reader = new StreamReader(new NetworkStream(socket, ownsSocket: true));
        var head = "";
        while (await reader.ReadLineAsync() is { Length: > 0 } line)
            head += line + "\n";
        Caller = ((IPEndPoint)socket.RemoteEndPoint!).Address;
        requests.Enqueue(head);
        await reader.BaseStream.WriteAsync(Encoding.UTF8.GetBytes(answer.Replace(Stall, "")));
        if (answer.EndsWith(Stall, StringComparison.Ordinal))
            await reader.ReadToEndAsync();
    }
}
