namespace Ftp.Testing;

/// <summary>The checkout that the tests were built from.</summary>
public static class Repository
{
    public static string Root { get; } = RootAbove(AppContext.BaseDirectory);

    public static string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>The path of a built program.</summary>
    public static string Dist(string name) => File.Exists(PathOf($"dist/{name}"))
        ? PathOf($"dist/{name}")
        : throw new FileNotFoundException($"dist/{name} is missing: run make");

    private static string RootAbove(string folder) => File.Exists(Path.Combine(folder, "Ftp.sln"))
        ? folder
        : RootAbove(Path.GetDirectoryName(folder) ?? throw new FileNotFoundException("Ftp.sln is not above the tests"));
}
