using Ftp.Control;
using Ftp.Server.Connections;
using Ftp.Server.Files;

namespace Ftp.Server.Commands;

/// <summary>PWD, CWD and CDUP.</summary>
internal sealed class FolderCommands(WorkingFolder folder)
{
    public Reply Show() => new(257, $"{ReplyValues.Quote(folder.Path)} is the working folder.");

    public Reply Change(string name)
    {
        folder.Enter(folder.Resolve(name == "" ? "~" : name));
        return new Reply(250, $"Now in {folder.Path}");
    }
}
