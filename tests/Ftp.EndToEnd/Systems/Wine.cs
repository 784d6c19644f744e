namespace Ftp.EndToEnd.Systems;

/// <summary>A fresh Windows of Wine's, with a server of its own that ends with this object.</summary>
internal sealed class Wine : IDisposable
{
    private readonly Scratch prefix = new();

    public Wine()
    {
        // What Wine starts stays behind, and must not keep the output of a test open.
        Prepared(Run.Bash("exec >/dev/null 2>&1 </dev/null; setsid wineserver -p600 && setsid wineboot --init"))
            .Timeout(TimeSpan.FromMinutes(5)).Wait().Check();
    }

    public Dictionary<string, string?> Variables => new()
    {
        ["WINEPREFIX"] = prefix.Path,
        ["HOME"] = prefix.Path,
        ["WINEDEBUG"] = "-all",
        ["WINEDLLOVERRIDES"] = "mshtml=;winemenubuilder.exe=",
        ["LC_ALL"] = "C.UTF-8",
        ["SHELL"] = null,
        ["DISPLAY"] = null,
    };

    public string Profile => prefix.PathOf($"drive_c/users/{Environment.UserName}");

    /// <summary>What Windows calls a path of this machine.</summary>
    public static string PathOf(string path) => "Z:" + path.Replace('/', '\\');

    public Run Program(string name) => Prepared(Run.Program("wine", Repository.Dist($"windows/{name}.exe")));

    public void Dispose()
    {
        Prepared(Run.Bash("wineserver -k; wineserver -w")).Wait();
        prefix.Dispose();
    }

    private Run Prepared(Run run) => Variables.Aggregate(run, (all, pair) => all.Env(pair.Key, pair.Value));
}
