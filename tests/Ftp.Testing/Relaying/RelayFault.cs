namespace Ftp.Testing;

public enum RelayChannel
{
    Control,
    Data,
}

public enum RelayDirection
{
    ToServer,
    ToClient,
}

public enum RelayHarm
{
    /// <summary>Only the callback runs.</summary>
    None,

    /// <summary>Both sides see an orderly end.</summary>
    Cut,

    /// <summary>Both sides see a TCP reset.</summary>
    Reset,

    /// <summary>Nothing more passes in that direction, until the client gives up its control connection.</summary>
    Stall,
}

/// <summary>
/// What a relay does, once, when more than <paramref name="AtByte"/> bytes want to pass on a channel in a direction.
/// The bytes of all its connections count together.
/// </summary>
public sealed record RelayFault(RelayChannel Channel, RelayDirection Direction, long AtByte, RelayHarm Harm)
{
    /// <summary>Runs at that byte, before the harm is done.</summary>
    public Action? Callback { get; init; }

    /// <summary>
    /// Comes later if it would fall between two lines or before the first. A listing that ends there is exactly what a
    /// shorter listing looks like, so no client could tell.
    /// </summary>
    public bool AvoidsLineEnds { get; init; }

    /// <summary>Comes earlier if it would fall inside a line: ProFTPD obeys half a command.</summary>
    public bool KeepsLinesWhole { get; init; }

    /// <summary>
    /// The same fault for the same seed: a cut, reset or stall within the first bytes of the control channel in either
    /// direction, or of the data as it flows.
    /// </summary>
    public static RelayFault FromSeed(int seed, RelayDirection dataFlow, int dataBytes, int controlBytes = 400)
    {
        var random = new Random(seed);
        var harm = random.GetItems([RelayHarm.Cut, RelayHarm.Reset, RelayHarm.Stall], 1)[0];
        return random.Next(4) switch
        {
            // Commands are about half as long as their replies.
            0 => new(RelayChannel.Control, RelayDirection.ToServer, random.Next(controlBytes / 2), harm)
            {
                KeepsLinesWhole = true,
            },
            1 => new(RelayChannel.Control, RelayDirection.ToClient, random.Next(controlBytes), harm),
            _ => new(RelayChannel.Data, dataFlow, random.Next(dataBytes), harm) { AvoidsLineEnds = true },
        };
    }
}
