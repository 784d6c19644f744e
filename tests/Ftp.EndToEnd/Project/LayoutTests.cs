using System.Text.RegularExpressions;

namespace Ftp.EndToEnd.Project;

public sealed partial class LayoutTests
{
    // A project may use only those that it names here, and each of those comes before it.
    private static readonly OrderedDictionary<string, string[]> MayUse = new()
    {
        ["Protocol"] = [],
        ["Platform"] = [],
        ["Transfers"] = ["Platform"],
        ["Sftp"] = ["Protocol", "Platform", "Transfers"],
        // Sftp only to put it in the package.
        ["Client"] = ["Protocol", "Platform", "Transfers", "Sftp"],
        ["Terminal"] = ["Platform"],
        ["Cli"] = ["Client", "Sftp", "Terminal"],
        ["Shell"] = ["Cli", "Terminal"],
        ["Sync"] = ["Cli", "Terminal"],
        ["Server"] = ["Protocol", "Platform"],
    };

    private static IEnumerable<string> Projects =>
        Directory.GetDirectories(Repository.PathOf("src")).Select(folder => Path.GetFileName(folder)["Ftp.".Length..]);

    private static IEnumerable<string> Pages => Directory.GetFiles(Repository.PathOf("man")).Select(Path.GetFileName)!;

    [TestCaseSource(nameof(Projects))]
    public void Dependencies_point_one_way(string project)
    {
        var file = File.ReadAllText(Repository.PathOf($"src/Ftp.{project}/Ftp.{project}.csproj"));
        var used = Reference().Matches(file).Select(match => match.Groups[1].Value).ToList();

        Assert.That(used, Is.SubsetOf(MayUse[project]));
        Assert.That(used.Select(MayUse.IndexOf), Has.All.LessThan(MayUse.IndexOf(project)));
    }

    [Test]
    public void Only_the_platform_project_and_one_folder_of_the_server_make_native_calls() => Assert.That(
        Directory.GetFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
            .Where(file => NativeCall().IsMatch(File.ReadAllText(file))),
        Is.Not.Empty.And.All.Match(@"/src/Ftp\.(Platform|Server/Native)/"));

    [Test]
    public void Only_the_platform_project_asks_which_system_this_is() => Assert.That(
        Directory.GetFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
            .Where(file => SystemTest().IsMatch(File.ReadAllText(file))),
        Is.Not.Empty.And.All.Contains("/src/Ftp.Platform/"));

    [TestCaseSource(nameof(Pages))]
    public void A_manual_page_passes_the_linter(string page)
    {
        // Whether the pages that it refers to are installed depends on the machine.
        var result = Run.Program("mandoc", "-T", "lint", Repository.PathOf($"man/{page}")).Wait();

        Assert.That((result.Out + result.Error).Split('\n').Where(line => !line.Contains("referenced manual not found")
            && !line.Contains("mandoc.db")), Has.All.Empty);
    }

    [Test]
    public void Every_link_in_the_docs_leads_to_a_file()
    {
        var pages = Directory.GetFiles(Repository.PathOf("docs")).Concat(Directory.GetFiles(Repository.Root, "*.md"));

        Assert.That(
            pages.SelectMany(page => Link().Matches(File.ReadAllText(page))
                .Select(link => Path.Join(Path.GetDirectoryName(page), link.Groups[1].Value))),
            Is.Not.Empty.And.All.Exist);
    }

    [GeneratedRegex("""<ProjectReference Include="[^"]*Ftp\.(\w+)\.csproj""")]
    private static partial Regex Reference();

    [GeneratedRegex(@"\[(LibraryImport|DllImport)")]
    private static partial Regex NativeCall();

    [GeneratedRegex(@"OperatingSystem\.Is|IsOSPlatform|OSVersion")]
    private static partial Regex SystemTest();

    [GeneratedRegex(@"\]\(([^):#]+)[#)]")]
    private static partial Regex Link();
}
