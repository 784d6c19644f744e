namespace Ftp.Transfers;

/// <summary>Receives a job's events, from several threads at once. Each member is optional.</summary>
public interface IJobObserver
{
    /// <summary>A file is queued. Calls come in the order of the list. The result follows that file.</summary>
    ITransferObserver? OnQueued(CopyRequest request) => null;

    /// <summary>Something other than a copy has failed, such as a listing or a deletion. The job goes on.</summary>
    void OnFailure(StoreException failure)
    {
    }

    /// <summary>Something that the user should know.</summary>
    void OnWarning(string message)
    {
    }

    /// <summary>A step is being taken, or in a dry run would be.</summary>
    /// <param name="kind">What is done.</param>
    /// <param name="path">The entry that it is done to.</param>
    /// <param name="detail">For a file that is skipped or collected, why or where to.</param>
    void OnStep(StepKind kind, string path, string? detail)
    {
    }
}

/// <summary>Follows one file. Its calls may come from any thread, one at a time. Each member is optional.</summary>
public interface ITransferObserver
{
    /// <summary>The copy begins.</summary>
    void OnStarted()
    {
    }

    /// <summary>Receives each reply of a server that leads up to the data.</summary>
    void OnReply(string reply)
    {
    }

    /// <summary>Receives the file's whole size, if that is known, and how much of it is in place already.</summary>
    void OnSizeKnown(long? total, long start)
    {
    }

    /// <summary>Receives how much of the file is in place.</summary>
    void OnProgress(long position)
    {
    }

    /// <summary>Something that the user should know, although the copy goes on.</summary>
    void OnWarning(string message)
    {
    }

    /// <summary>The file has its name, or the copy has failed.</summary>
    void OnEnded(CopyOutcome outcome)
    {
    }
}

/// <summary>What a job does about one name.</summary>
public enum StepKind
{
    /// <summary>The file is the same on both sides.</summary>
    Keep,

    /// <summary>The file is copied.</summary>
    Copy,

    /// <summary>A symbolic link is made.</summary>
    Link,

    /// <summary>A directory is made.</summary>
    CreateDirectory,

    /// <summary>A file or a link is deleted.</summary>
    Delete,

    /// <summary>A directory is deleted.</summary>
    DeleteDirectory,

    /// <summary>It cannot be mirrored, which is no failure.</summary>
    Skip,

    /// <summary>The file is left for a later run.</summary>
    Postpone,

    /// <summary>The file has been copied, and is gone from the source.</summary>
    Collect,
}
