namespace Ftp;

/// <summary>
/// The extensions that a server offers in its answer to FEAT (RFC 2389). Servers can be wrong about them.
/// </summary>
public sealed class FtpFeatures
{
    private readonly Dictionary<string, string> offered = new(StringComparer.OrdinalIgnoreCase);

    internal FtpFeatures(FtpReply? reply)
    {
        foreach (var line in reply?.Kind == FtpReplyKind.Completed ? reply.Body : [])
        {
            var words = line.Split(' ', 2, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            if (words is [var name, .. var rest])
                offered[name] = string.Join(';', rest.Prepend(this[name]).Where(value => !string.IsNullOrEmpty(value)));
        }
    }

    /// <summary>The names of the features.</summary>
    public IReadOnlyCollection<string> Names => offered.Keys;

    /// <summary>
    /// What follows a feature's name, with several lines joined by semicolons; null if it is not offered.
    /// </summary>
    public string? this[string name] => offered.GetValueOrDefault(name);

    /// <summary>Whether the feature is offered. Case does not matter.</summary>
    public bool Contains(string name) => offered.ContainsKey(name);

    internal bool Offers(string name, string value) =>
        this[name]?.Split(';', ' ', ',').Contains(value, StringComparer.OrdinalIgnoreCase) ?? false;
}
