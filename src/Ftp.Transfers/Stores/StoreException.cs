namespace Ftp.Transfers;

/// <summary>The kinds of failure that a store or a job can have.</summary>
public enum StoreError
{
    /// <summary>The store said no, and no other kind is known to fit.</summary>
    Refused,

    /// <summary>There is no such file or directory.</summary>
    NotFound,

    /// <summary>The account may not do this.</summary>
    Denied,

    /// <summary>The disk or the quota is full.</summary>
    NoSpace,

    /// <summary>The store cannot carry or spell such a name.</summary>
    InvalidName,

    /// <summary>Which of two files is newer depends on the store's time zone, and that is unknown.</summary>
    UnknownTimeZone,

    /// <summary>Something of another kind has the name, and only a deletion would make way.</summary>
    InTheWay,

    /// <summary>The store has no such operation.</summary>
    NotSupported,

    /// <summary>The connection could not be made, or is lost.</summary>
    ConnectionLost,

    /// <summary>A transfer broke off. The bytes that arrived are good.</summary>
    TransferFailed,

    /// <summary>The bytes that arrived are wrong, or the store cannot resume: the transfer must start over.</summary>
    RestartRequired,

    /// <summary>The source changed while it was being read.</summary>
    SourceChanged,

    /// <summary>The store wants a login, or refuses the one given.</summary>
    Login,

    /// <summary>The connection could not be secured, or the server could not be trusted.</summary>
    Security,
}

/// <summary>A failure of a store or of a transfer between two.</summary>
/// <param name="kind">The kind of failure.</param>
/// <param name="message">What went wrong.</param>
/// <param name="cause">The failure behind it.</param>
public class StoreException(StoreError kind, string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The kind of failure.</summary>
    public virtual StoreError Kind { get; init; } = kind;

    /// <summary>Trying again may work.</summary>
    public virtual bool IsTransient { get; init; } = kind is StoreError.ConnectionLost or StoreError.TransferFailed
        or StoreError.RestartRequired or StoreError.SourceChanged;

    /// <summary>The store fell silent for too long.</summary>
    public virtual bool TimedOut { get; init; }

    /// <summary>The request was sent and its answer was lost, so it may have been carried out.</summary>
    public virtual bool MayHaveHappened { get; init; }

    /// <summary>The store is out of reach. Once the retries are used up, every other file would fail too.</summary>
    public virtual bool IsFatal { get; init; }

    /// <summary>It happened on this machine, and not on a server.</summary>
    public bool IsLocal { get; init; }

    /// <summary>
    /// The cause alone, for a message that names the path itself. By default it is the whole message.
    /// </summary>
    public virtual string Reason => Message;

    /// <summary>The store answered with a no, and can still be used.</summary>
    public bool IsRefusal => !IsTransient && Kind <= StoreError.NotSupported;

    /// <summary>The same failure with another message.</summary>
    public StoreException WithMessage(string message) => new(Kind, message, this)
    {
        IsTransient = IsTransient,
        TimedOut = TimedOut,
        MayHaveHappened = MayHaveHappened,
        IsFatal = IsFatal,
        IsLocal = IsLocal,
    };

    /// <summary>The same failure, where trying again would do harm.</summary>
    internal StoreException AsFinal(string? reason = null) => !IsTransient ? this
        : new(Kind, reason is null ? Message : $"{Message}; not tried again, as {reason}", this)
        {
            IsTransient = false,
            TimedOut = TimedOut,
            IsLocal = IsLocal,
        };

    /// <summary>The same failure with a message that starts with the path.</summary>
    public StoreException At(string path) =>
        WithMessage(Reason.StartsWith($"{path}: ", StringComparison.Ordinal) ? Reason : $"{path}: {Reason}");
}
