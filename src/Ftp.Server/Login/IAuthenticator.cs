using Ftp.Server.Connections;
using Ftp.Server.Native;

namespace Ftp.Server.Login;

/// <summary>USER or PASS.</summary>
internal enum LoginStep
{
    Name,
    Password,
}

/// <summary>A name or a password, and the TLS that it came through. A certificate has been verified.</summary>
internal sealed record LoginRequest(LoginStep Step, string Text, bool IsSecure, ClientCertificate? Certificate);

/// <summary>Decides the steps of a login, in this process or in another.</summary>
internal interface IAuthenticator : IDisposable
{
    /// <summary>Who has logged in, in this process. Disposing logs them out.</summary>
    Visitor? Visitor { get; }

    /// <exception cref="SessionEndedException">There were too many failures.</exception>
    Reply Answer(LoginRequest request);
}
