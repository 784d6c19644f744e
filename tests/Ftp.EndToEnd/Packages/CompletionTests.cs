namespace Ftp.EndToEnd.Packages;

public sealed class CompletionTests
{
    private const string Netrc = "machine alpha.example login a\nmachine beta.example\nmachine $(touch\\ made)\n";

    [TestCase("ftp", "--password-", "--password-file --password-command")]
    [TestCase("-z", "se", "secure")]
    [TestCase("-v", "al", "alpha.example")]
    [TestCase("-P", "", "")]
    public void Bash_offers_what_fits(string previous, string word, string choices)
    {
        using var home = new Scratch();
        home.Write(".netrc", Netrc);

        var result = Run.Bash("""source "$1"; _ftp ftp "$2" "$3"; echo "${COMPREPLY[*]}" """,
            Repository.PathOf("completions/ftp.bash"), word, previous).In(home).Env("HOME", home.Path).Wait().Check();

        Assert.That(result.Out.TrimEnd(), Is.EqualTo(choices));
        Assert.That(home.Exists("made"), Is.False);
    }

    [TestCase("ftp --erre", "ftp --errexit")]
    [TestCase("ftp -z impl", "ftp -z implicit")]
    [TestCase("ftp be", "ftp beta.example")]
    public void Zsh_completes_at_its_prompt(string typed, string completed)
    {
        using var home = new Scratch();
        home.Write(".netrc", Netrc);
        home.Write("functions/_ftp", File.ReadAllBytes(Repository.PathOf("completions/ftp.zsh")));

        // A widget prints the line, so that it never runs.
        var result = Run.Program("zsh", "-f", "-c", """
            zmodload zsh/zpty
            zpty inner zsh -f -i
            zpty -w inner 'fpath=(~/functions $fpath); autoload compinit; compinit -u -D'
            zpty -w inner 'tell() { print -r -- "<$BUFFER>""END"; exit }; zle -N tell; bindkey "^T" tell; echo RE""ADY'
            zpty -r inner seen '*READY*'
            zpty -w -n inner "$1"$'\t\C-t'
            zpty -r inner seen '*>END*'
            print -r -- $seen
            """, "zsh", typed).In(home).Env("HOME", home.Path).Env("TERM", "xterm").Wait();

        Assert.That(result.Out, Does.Contain($"<{completed} >END"));
    }
}
