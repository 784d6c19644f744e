using Ftp.Server.Files;
using Ftp.Server.Listings;

namespace Ftp.Server.Login;

/// <summary>Someone who has logged in, and the world that their gate gave them.</summary>
internal sealed class Visitor : IDisposable
{
    /// <summary>The account's name or, for a guest, what they gave as a password.</summary>
    public required string Identity { get; init; }

    public required bool IsGuest { get; init; }

    public required UserFiles Files { get; init; }

    public required WorkingFolder Folder { get; init; }

    public required OwnerNames Owners { get; init; }

    /// <summary>The real folder that the session sees as its root, or null if it sees the whole system.</summary>
    public required string? RealRoot { get; init; }

    public IReadOnlyList<string> Motd { get; init; } = [];

    /// <summary>What to undo at logout, in order.</summary>
    public IReadOnlyList<IDisposable?> Held { get; init; } = [];

    public static bool IsGuestName(string name) => name.ToLowerInvariant() is "anonymous" or "ftp";

    public string RealPath(string path) => RealRoot?.TrimEnd('/') + path;

    public void Dispose()
    {
        Files.Dispose();
        foreach (var held in Held)
            held?.Dispose();
    }
}
