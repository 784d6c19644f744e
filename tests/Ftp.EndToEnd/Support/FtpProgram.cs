namespace Ftp.EndToEnd;

/// <summary>The built <c>ftp</c>, with a home folder and a working folder of its own.</summary>
public sealed class FtpProgram : IDisposable
{
    public Scratch Home { get; } = new();

    public Scratch Local { get; } = new();

    /// <summary>The lines that open the second connection, and log in on it.</summary>
    public static string ProxyOpen(RealServer server) =>
        $"proxy open {server.Host} {server.Port}\nproxy user {server.User} {server.Password}\n";

    public Run With(params IEnumerable<string> arguments) =>
        Run.Program(Repository.Dist("ftp"), arguments).In(Local).Env("HOME", Home.Path);

    /// <summary>A script on standard input, after a login. Prompting is off.</summary>
    public Run Script(string host, int port, string login, string script, params IEnumerable<string> flags) =>
        With(["-in", .. flags, host, port.ToString()]).Input($"user {login}\n{script}\n");

    public Run Script(RealServer server, string script, params IEnumerable<string> flags) =>
        Script(server.Host, server.Port, $"{server.User} {server.Password}", script, flags);

    public void Dispose()
    {
        Home.Dispose();
        Local.Dispose();
    }
}
