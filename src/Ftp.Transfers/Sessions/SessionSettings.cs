namespace Ftp.Transfers.Sessions;

/// <summary>What the user may change while a session is open.</summary>
internal sealed record SessionSettings
{
    public const int DefaultRetries = 3;

    /// <summary>Its TLS part is not used: that belongs to the session's judge.</summary>
    public FtpOptions Options { get; init; } = new();

    /// <summary>How often to try again without getting any further.</summary>
    public int Retries { get; init; } = DefaultRetries;

    /// <summary>A fixed pause between tries. With one, a first connection is tried again too.</summary>
    public TimeSpan? RetryWait { get; init; }

    public bool ProtectData { get; init; } = true;

    /// <summary>How far the clock in the server's LIST is ahead of UTC, if the user knows.</summary>
    public TimeSpan? ListingZone { get; init; }

    /// <summary>Is told why something is about to be tried again.</summary>
    public Action<string>? Retrying { get; init; }

    public TimeProvider Clock { get; init; } = TimeProvider.System;
}
