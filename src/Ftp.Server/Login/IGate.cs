namespace Ftp.Server.Login;

/// <summary>A login is refused. The reason is for the log: the client learns nothing from it.</summary>
internal sealed class LoginRefusedException(string reason) : Exception(reason)
{
    /// <summary>What the client may be told all the same, because it gives nothing away.</summary>
    public string? Hint { get; private init; }

    public static LoginRefusedException GuestsOnly() =>
        new("only anonymous users are served") { Hint = "Only anonymous users are served; log in as anonymous." };
}

/// <summary>
/// Decides who comes in and what they then see. There is one for a shared folder and one for the system.
/// </summary>
internal interface IGate
{
    /// <summary>Whether this name asks for anonymous access.</summary>
    bool IsGuest(string name);

    /// <summary>Refuses a name that is not even to be asked for a password.</summary>
    /// <exception cref="LoginRefusedException">It is such a name.</exception>
    void Screen(string name);

    /// <summary>Lets a user in. The password is null when a certificate has already proved who they are.</summary>
    /// <exception cref="LoginRefusedException">They may try again.</exception>
    /// <exception cref="SetupException">The process may be half changed, and must end.</exception>
    Visitor Enter(string name, string? password);
}
