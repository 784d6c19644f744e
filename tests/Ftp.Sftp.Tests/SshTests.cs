using Ftp.Sftp.Ssh;
using Ftp.Transfers;

namespace Ftp.Sftp.Tests;

public sealed class SshTests
{
    [TestCase("ada@files's password: ", SshPromptKind.Password)]
    [TestCase("(ada@files) Password: ", SshPromptKind.Password)]
    [TestCase("(ada@files) Password for ada@files:", SshPromptKind.Password)]
    [TestCase("ada@jump's password: ", SshPromptKind.Secret)]
    [TestCase("(ada@jump) ada@files's password: ", SshPromptKind.Secret)]
    [TestCase("(ada@files) New password: ", SshPromptKind.Secret)]
    [TestCase("(ada@files) One-time password (OATH) for ada: ", SshPromptKind.Secret)]
    [TestCase("(ada@files) Verification code: ", SshPromptKind.Secret)]
    [TestCase("Enter ada@files's new password: ", SshPromptKind.Secret)]
    [TestCase("Enter passphrase for key '/home/ada/password': ", SshPromptKind.Secret)]
    [TestCase("Are you sure you want to continue connecting (yes/no/[fingerprint])? ", SshPromptKind.Confirmation)]
    public void Only_the_servers_own_password_prompt_counts_as_one(string text, SshPromptKind kind) =>
        Assert.That(SshPrompts.KindOf(text, account => account == "ada@files"), Is.EqualTo(kind));

    [TestCase("-oProxyCommand=x", "ada")]
    [TestCase("files`x`", "ada")]
    [TestCase("", "ada")]
    [TestCase("files", "-oProxyCommand=x")]
    [TestCase("files", "ada\nx")]
    [TestCase("files", "$(x)")]
    public void A_name_that_could_pass_for_an_option_or_a_command_is_refused(string host, string user) => Assert.That(
        () => new SshCommand(host, new SftpOptions { User = user }).Words,
        Throws.TypeOf<StoreException>().With.Property("Kind").EqualTo(StoreError.InvalidName));

    [Test]
    public async Task A_missing_ssh_is_named()
    {
        await using var store = new SftpStore("files", new SftpOptions { Command = ["no-such-ssh"] });

        await Assert.ThatAsync(
            () => store.ConnectAsync(CancellationToken.None),
            Throws.TypeOf<StoreException>()
                .With.Message.EqualTo("SFTP needs the program no-such-ssh: it was not found"));
    }
}
