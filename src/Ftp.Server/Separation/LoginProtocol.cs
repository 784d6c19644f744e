using Ftp.Server.Connections;
using Ftp.Server.Login;

namespace Ftp.Server.Separation;

/// <summary>All that the login process can say to the monitor while that is root, and the monitor's answers.</summary>
internal static class LoginProtocol
{
    private const int HighestCode = 599;

    public static byte[] Encode(LoginRequest request) => new MessageWriter()
        .Number((int)request.Step).Text(request.Text).Flag(request.IsSecure).Certificate(request.Certificate).ToArray();

    /// <exception cref="InvalidDataException">No sound login process would send this.</exception>
    public static LoginRequest DecodeRequest(byte[] message)
    {
        var reader = new MessageReader(message);
        var request = new LoginRequest(
            (LoginStep)reader.Number((int)LoginStep.Password), reader.Text(), reader.Flag(), reader.Certificate());
        reader.RequireEnd();
        // libc would stop reading at a NUL, and a program named in x509.auth at a line's end.
        if (request.Text.AsSpan().ContainsAny('\0', '\r', '\n'))
            throw new InvalidDataException("a name or password holds a NUL or a line break");
        if (request is { IsSecure: false, Certificate: not null })
            throw new InvalidDataException("a certificate comes without TLS");
        return request;
    }

    public static byte[] Encode(Reply reply) => new MessageWriter().Number(reply.Code).Text(reply.Text).ToArray();

    public static Reply DecodeReply(byte[] message)
    {
        var reader = new MessageReader(message);
        return new Reply(reader.Number(HighestCode), reader.Text());
    }
}
