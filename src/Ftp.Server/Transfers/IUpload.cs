using Microsoft.Win32.SafeHandles;

namespace Ftp.Server.Transfers;

/// <summary>The file that an upload goes into. Until Begin, nothing that was there is lost.</summary>
internal interface IUpload : IDisposable
{
    string Path { get; }

    SafeFileHandle File { get; }

    /// <summary>Where in the file the first byte goes.</summary>
    long Offset { get; }

    /// <summary>To be called once the data connection stands.</summary>
    void Begin();

    /// <summary>Ends the upload, and throws if the file system then says that it was not all stored.</summary>
    void Complete(bool sync);
}
