using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.DropFolders;

/// <summary>
/// Takes a collected file out of a drop folder. FTP cannot delete "only if unchanged", so the file is first renamed,
/// which takes it out of a sender's way, and is deleted only if it is then still the one that we have.
/// </summary>
internal sealed class Retirement(Session session, string path, Delivery collected, CancellationToken cancel)
{
    /// <summary>A file so named was about to be deleted when a run was killed. It is collected again.</summary>
    public const string ClaimSuffix = ".ftp-taken";

    public static bool IsClaim(string path) => path.EndsWith(ClaimSuffix, StringComparison.Ordinal);

    public static string Unclaimed(string path) => IsClaim(path) ? path[..^ClaimSuffix.Length] : path;

    /// <summary>False if the file has changed, and so is still there.</summary>
    public async Task<bool> DeleteAsync()
    {
        var claim = await ClaimAsync();
        if (await Delivery.AtAsync(session, claim, cancel) != collected)
        {
            await PutBackAsync(claim);
            return false;
        }
        try
        {
            // After a lost reply, another file under that name is a new delivery.
            await session.RunOnceAsync(
                client => client.DeleteFileAsync(claim, cancel), $"deleting {claim}",
                async () => await Delivery.AtAsync(session, claim, cancel) != collected, cancel);
            return true;
        }
        catch (FtpRefusedException)
        {
            await PutBackAsync(claim);
            throw;
        }
    }

    /// <summary>Returns the new path, or null if the file has changed, and so is still there.</summary>
    public async Task<string?> MoveAsync(string folder)
    {
        var archived = await FreeNameAsync(folder, RemotePath.Name(Unclaimed(path)));
        await RenameToFreeNameAsync(path, archived);
        // An archive may hide its files, or hand them on at once.
        if (await Delivery.AtAsync(session, archived, cancel) is not { } moved || moved == collected)
            return archived;
        // Under the claim's name it is safe too: the next run collects it.
        if (!await PutBackAsync(archived))
            await RenameToFreeNameAsync(archived, path + ClaimSuffix);
        return null;
    }

    // Where renaming is not allowed, the last look before the deletion has to do.
    private async Task<string> ClaimAsync()
    {
        if (IsClaim(path))
            return path;
        var claim = path + ClaimSuffix;
        if (await Delivery.IsAtAsync(session, claim, cancel))
            throw Failure.Remote($"{path} stays until {claim} has been collected");
        try
        {
            await RenameToFreeNameAsync(path, claim);
            return claim;
        }
        catch (FtpRefusedException)
        {
            return path;
        }
    }

    private async Task<bool> PutBackAsync(string aside)
    {
        if (aside == path || await Delivery.IsAtAsync(session, path, cancel))
            return false;
        await RenameToFreeNameAsync(aside, path);
        return true;
    }

    // That the old name is taken shows nothing after a lost reply: a sender may have used it again.
    private Task<FtpReply> RenameToFreeNameAsync(string from, string to) => session.RunOnceAsync(
        client => client.RenameAsync(from, to, cancel), $"renaming {from}",
        () => Delivery.IsAtAsync(session, to, cancel), cancel);

    // A name that comes every day has many numbers, so one listing saves asking for each.
    private async Task<string> FreeNameAsync(string folder, string name)
    {
        if (!await Delivery.IsAtAsync(session, RemotePath.Join(folder, name), cancel))
            return RemotePath.Join(folder, name);
        var listing = await session.RunAsync(client => client.ListAsync(folder, cancel), cancel);
        var taken = listing.Entries.Select(entry => entry.Name).ToHashSet();
        foreach (var variant in Collector.Numbered(name).Skip(1).Where(variant => !taken.Contains(variant)))
        {
            if (!await Delivery.IsAtAsync(session, RemotePath.Join(folder, variant), cancel))
                return RemotePath.Join(folder, variant);
        }
        throw Failure.Remote($"{name}: no unique name is left in {folder}");
    }
}
