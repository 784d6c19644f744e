using System.IO.Abstractions.TestingHelpers;
using Ftp.Sftp;
using Ftp.Transfers;

namespace Ftp.Stores.Tests;

public sealed class DiskTests : StoreContract
{
    protected override IFileStore Create() => new LocalStore(Own(new Scratch()).Path);
}

public sealed class MockDiskTests : StoreContract
{
    protected override IFileStore Create()
    {
        var files = new MockFileSystem();
        files.AddDirectory("/home");
        return new LocalStore("/home", files);
    }
}

public sealed class MemoryTests : StoreContract
{
    protected override IFileStore Create() => new MemoryStore();
}

[Category("Servers")]
[TestFixture(ServerKind.Vsftpd)]
[TestFixture(ServerKind.ProFtpd)]
[TestFixture(ServerKind.PureFtpd)]
[TestFixture(ServerKind.Pyftpdlib)]
public sealed class FtpTests(ServerKind kind) : RemoteStoreContract
{
    // vsftpd lets its anonymous user change no mode.
    protected override bool SetsModes => kind != ServerKind.Vsftpd;

    protected override IFileStore Create()
    {
        var server = Own(RealServer.Start(kind));
        return new FtpStore(server.Host, server.Port, new FtpLogin(server.User, server.Password));
    }
}

[Category("Servers")]
[TestFixture(SftpKind.OpenSsh)]
[TestFixture(SftpKind.ProFtpd)]
public sealed class SftpTests(SftpKind kind) : RemoteStoreContract
{
    protected override IFileStore Create()
    {
        var (server, folder) = (Own(new SftpServer(kind)), Own(new Scratch()));
        var askPass = folder.Write("askpass", $"#!/bin/sh\necho {server.Password}\n");
        File.SetUnixFileMode(askPass, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        return new SftpStore(SftpServer.Alias, new SftpOptions
        {
            Command = ["env", $"SSH_ASKPASS={askPass}", "SSH_ASKPASS_REQUIRE=force", server.Ssh],
        });
    }
}
