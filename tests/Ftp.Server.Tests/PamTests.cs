using System.Text.RegularExpressions;

namespace Ftp.Server.Tests;

public sealed class PamTests : IDisposable
{
    private static readonly string[] Login = ["authenticate", "account", "get-credentials", "open-session"];
    private static readonly string[] Logout = ["close-session", "delete-credentials"];

    private readonly Machine machine = new();
    private readonly string witness;

    public PamTests()
    {
        var module = machine.Files.PathOf("pam_witness.so");
        var source = Repository.PathOf("tests/Ftp.Server.Tests/Support/pam_witness.c");
        Run.Program("gcc", "-shared", "-fPIC", "-o", module, source).Wait().Check();
        witness = $"{module} {machine.Files.Write("calls", "")}";
        machine.UsePam($"auth optional {witness}\naccount required {witness}\nsession required {witness}");
    }

    /// <summary>Each call's name, user id and process id.</summary>
    private string[][] Records => [.. File.ReadLines(machine.Files.PathOf("calls")).Select(line => line.Split(' '))];

    private string[] Calls => [.. Records.Select(record => record[0])];

    public void Dispose() => machine.Dispose();

    [Test]
    public void A_session_is_opened_at_login_and_closed_with_the_same_powers_at_logout([Values] bool confined)
    {
        machine.Files.Write("etc/ftpchroot", confined ? "ann\n" : "");
        using var server = machine.Serve();
        using var ann = server.Call().LogIn("ann", Machine.Password);
        Assert.That(Calls, Is.EqualTo(Login));
        ann.Expect("QUIT", "221");
        Assert.That(Calls, Is.EqualTo(Login.Concat(Logout)));
        Assert.That(Records.Select(record => record[1]), Is.All.EqualTo(Records[0][1]));
    }

    [Test]
    public void The_session_is_closed_when_the_client_vanishes()
    {
        using var server = machine.Serve();
        server.Call().LogIn("ann", Machine.Password).Socket.Close(timeout: 0);
        Eventually.True(() => Calls.Length > Login.Length + 1);
        Assert.That(Calls, Is.EqualTo(Login.Concat(Logout)));
    }

    [TestCase("kill -KILL $1")]
    [TestCase("kill -TERM $(</proc/$1/task/$1/children) $1", Description = "As systemd stops a service.")]
    public void The_session_is_closed_when_its_process_is_killed(string script)
    {
        using var server = machine.Serve();
        using var ann = server.Call().LogIn("ann", Machine.Password);
        Run.Bash(script, Records[0][2]).Wait().Check();
        Eventually.True(() => Calls.Length > Login.Length + 1);
        Assert.That(Calls, Is.EqualTo(Login.Concat(Logout)));
    }

    [Test]
    public void A_wrong_password_gets_no_credentials()
    {
        using var server = machine.Serve();
        using var ann = server.Call().Expect("USER ann", "331").Expect("PASS wrong", "530");
        Assert.That(Calls, Is.EqualTo(["authenticate"]));
    }

    [Test]
    public void An_account_that_PAM_refuses_stays_out()
    {
        machine.UsePam("account required pam_deny.so");
        using var server = machine.Serve();
        using var ann = server.Call().Expect("USER ann", "331").Expect($"PASS {Machine.Password}", "530");
    }

    [Test]
    public void Credentials_are_given_back_when_the_session_is_refused()
    {
        machine.UsePam($"auth optional {witness}\nsession required pam_deny.so");
        using var server = machine.Serve();
        using var ann = server.Call().Expect("USER ann", "331").Expect($"PASS {Machine.Password}", "421");
        Assert.That(Calls, Is.EqualTo(["authenticate", "get-credentials", "delete-credentials"]));
    }

    [Test]
    public void The_session_is_closed_once_when_the_chroot_fails()
    {
        machine.Files.Write("etc/ftpchroot", "ann missing\n");
        using var server = machine.Serve();
        using var ann = server.Call().Expect("USER ann", "331").Expect($"PASS {Machine.Password}", "421");
        Assert.That(Calls, Is.EqualTo(Login.Concat(Logout)));
    }

    [Test]
    public void A_module_may_put_a_template_account_in_place_of_the_name()
    {
        machine.Files.Write("etc/pam.d/ftpd", $"""
            auth required {machine.Matrix("passwords")}
            auth required {Machine.PamModules}/pam_set_items.so
            account required pam_permit.so
            session required pam_permit.so

            """);
        using var server = new Ftpd(
            ["env", "PAM_USER=bob", .. machine.Command, "-D", "--foreground", "--listen", "127.0.0.1"]);
        using var visitor = server.Call().LogIn("visitor", Machine.Password);
        Assert.That(visitor.Say("PWD"), Does.Contain("/home/bob\""));
    }

    [TestCase("kerberos", "230")]
    [TestCase(Machine.Password, "230")]
    [TestCase("neither", "530")]
    public void The_sample_stack_takes_a_Kerberos_password_or_else_a_local_one(string password, string reply)
    {
        machine.Files.Write("realm", "ann:kerberos:ftpd\n");
        var stack = File.ReadAllText(Repository.PathOf("samples/ftpd/pam-afs"))
            .Replace("pam_krb5.so minimum_uid=1000", machine.Matrix("realm"))
            .Replace("pam_afs_session.so", witness);
        machine.Files.Write("etc/pam.d/ftpd", Regex.Replace(stack, "pam_unix.so.*", machine.Matrix("passwords")));
        using var server = machine.Serve();
        using var ann = server.Call().Expect("USER ann", "331").Expect($"PASS {password}", reply).Expect("QUIT", "221");
        string[] tokenCalls = reply == "230" ? ["authenticate", "get-credentials", "open-session", .. Logout] : [];
        Assert.That(Calls, Is.EqualTo(tokenCalls));
    }
}
