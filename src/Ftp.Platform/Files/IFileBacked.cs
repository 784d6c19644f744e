namespace Ftp.Platform.Files;

/// <summary>A stream that is a file from some point on, so that the kernel can write to it.</summary>
internal interface IFileBacked
{
    /// <summary>The file, standing where the next byte belongs; null if bytes must pass through the stream.</summary>
    FileStream? File { get; }
}
