using Ftp.Transfers.Local;
using Ftp.Transfers.Trees;

namespace Ftp.Transfers.Mirrors;

/// <summary>A local folder and its remote twin, either of which may not exist.</summary>
/// <param name="Path">Below the roots, which are "".</param>
/// <param name="Local">The local path.</param>
/// <param name="Remote">The remote path.</param>
/// <param name="Lineage">The way down on the server.</param>
internal sealed record FolderPair(string Path, string Local, string Remote, Lineage Lineage)
{
    public bool HasLocal { get; init; } = true;

    public bool HasRemote { get; init; } = true;

    /// <summary>The deletion of the folder, which a spared entry calls off.</summary>
    public Removal? Removal { get; init; }

    public string LocalOf(string name) =>
        Local == "." ? LocalNames.For(name) : System.IO.Path.Join(Local, LocalNames.For(name));

    public string RemoteOf(string name) => RemotePath.Join(Remote, name);

    public FolderPair Below(FtpEntry entry) =>
        new(RemotePath.Join(Path, entry.Name), LocalOf(entry.Name), RemoteOf(entry.Name), Lineage.Below(entry));
}
