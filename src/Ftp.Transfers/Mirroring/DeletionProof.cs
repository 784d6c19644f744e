using Ftp.Transfers.Finding;
using Ftp.Transfers.Scheduling;

namespace Ftp.Transfers.Mirroring;

/// <summary>
/// One listing proves nothing: it may be cut, capped or misread, and the target may keep a file under another spelling.
/// So before a mirror deletes in a directory, this looks at both sides again, and asks the source for each name.
/// </summary>
internal sealed class DeletionProof(JobContext job, TreeWalker walker)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, Case> cases = [];

    /// <summary>Notes a deletion in a directory that the source has too.</summary>
    public void Add(Folder folder, Pair pair, Deletion deletion)
    {
        lock (gate)
            CaseOf(folder).Doomed.Add((pair, deletion));
    }

    public void NoteCopy(Folder folder, string source, bool isCopied)
    {
        lock (gate)
            (isCopied ? CaseOf(folder).Copied : CaseOf(folder).Failed).Add(source);
    }

    /// <summary>Calls off what is in doubt, or marks the whole walk as incomplete.</summary>
    public Task CheckAsync(bool isDryRun, CancellationToken cancel)
    {
        foreach (var folder in cases.Values.Where(folder => folder.Doomed.Exists(doomed => doomed.Deletion.IsDue)))
        {
            walker.Run(folder.Folder.Source, async (stores, stop) =>
            {
                await CheckSourceAsync(stores, folder, stop);
                if (!isDryRun && folder.Copied.Count > 0)
                    await CheckTargetAsync(stores.Target, folder, stop);
            });
        }
        return job.RunAsync(cancel);
    }

    private Case CaseOf(Folder folder) =>
        cases.TryGetValue(folder.Path, out var known) ? known : cases[folder.Path] = new Case(folder);

    private static async Task CheckSourceAsync(StorePair stores, Case folder, CancellationToken cancel)
    {
        var (store, path) = (stores.Source, folder.Folder.Source);
        var listing = await store.ListAsync(path, cancel);
        if (listing.Flaws(store, path).FirstOrDefault() is { } flaw)
            throw flaw;
        if (listing.MayBeCut)
            throw Doubt($"the listing of {path} may be cut: it did not end as a whole one does");
        if ((await store.StatFilesAsync(folder.Failed, cancel)).Zip(folder.Failed)
            .FirstOrDefault(file => file.First is null)
            is { Second: { } missing })
        {
            throw Doubt($"the listing of {path} shows {missing}, which is not there");
        }
        var names = listing.Entries.Select(entry => stores.Target.Spell(entry.Name)).ToHashSet();
        var extras = folder.Doomed.Select(doomed => doomed.Pair).Where(pair => pair.Source is null).ToList();
        var files = await store.StatFilesAsync(extras.ConvertAll(pair => StorePath.Join(path, pair.Name)), cancel);
        var spellings = listing.Entries.ToLookup(entry => entry.Name, StringComparer.OrdinalIgnoreCase);
        var hidden = extras.Find(pair => names.Contains(pair.Name)).Name;
        foreach (var (pair, file) in extras.Zip(files))
        {
            // A source that ignores case seems to have the old spelling of a renamed file too.
            var isThere = spellings[pair.Name].FirstOrDefault() is { } renamed
                ? file is not null
                    && (await store.StatFileAsync(StorePath.Join(path, renamed.Name), cancel))?.Contradicts(
                        file) != false
                : file is not null || (pair.Target!.Kind == EntryKind.Directory
                    && await store.IsDirectoryAsync(StorePath.Join(path, pair.Name), cancel));
            if (isThere)
                hidden = pair.Name;
        }
        if (hidden is not null)
            throw Doubt($"the listing of {path} lacked {hidden}, which is there");
    }

    // A file that was copied and is not listed has gone under a name that may be among the doomed.
    private async Task CheckTargetAsync(IFileStore store, Case folder, CancellationToken cancel)
    {
        var names = (await store.ListAsync(folder.Folder.Target, cancel)).Entries.Select(e => e.Name).ToHashSet();
        foreach (var name in folder.Copied.Select(path => store.Spell(StorePath.Name(path))).Except(names))
        {
            var aliases = folder.Doomed.FindAll(doomed => NamePairing.Fold(doomed.Pair.Name) == NamePairing.Fold(name));
            aliases.ForEach(alias => alias.Deletion.Withhold());
            if (aliases.Count > 0 || names.Any(listed => NamePairing.Fold(listed) == NamePairing.Fold(name)))
                continue;
            folder.Doomed.ForEach(doomed => doomed.Deletion.Withhold());
            job.Fail(store.Failure(
                folder.Folder.Target, $"nothing was deleted here, because {name} was stored under another name"));
            return;
        }
    }

    private static StoreException Doubt(string message) => new(StoreError.Refused, message);

    private sealed record Case(Folder Folder)
    {
        public List<(Pair Pair, Deletion Deletion)> Doomed { get; } = [];

        public List<string> Copied { get; } = [];

        public List<string> Failed { get; } = [];
    }
}
