using Ftp.Transfers;

namespace Ftp.Stores.Tests;

/// <summary>What a store on a server adds: a working directory.</summary>
public abstract class RemoteStoreContract : StoreContract
{
    [Test]
    public async Task A_change_of_directory_applies_to_the_instance_and_its_later_clones()
    {
        await PutAsync("f", "abc");
        await using var moved = (IRemoteStore)Store.Clone();

        await moved.ChangeDirectoryAsync(Here, Never);
        await using var clone = moved.Clone();

        Assert.That(await moved.GetCurrentDirectoryAsync(Never), Does.StartWith("/").And.EndWith($"/{Here}"));
        Assert.That((await clone.StatFileAsync("f", Never))?.Size, Is.EqualTo(3));
        Assert.That(await Store.StatFileAsync("f", Never), Is.Null);
    }

    [Test]
    public async Task A_refused_change_of_directory_leaves_it_where_it_was([Values("none", "f")] string name)
    {
        await PutAsync("f", "abc");
        var store = (IRemoteStore)Store;
        var before = await store.GetCurrentDirectoryAsync(Never);

        Assert.That(await store.ChangeDirectoryAsync(At(name), Never).SucceedsAsync(), Is.False);
        Assert.That(await store.GetCurrentDirectoryAsync(Never), Is.EqualTo(before));
    }
}
