namespace Ftp.Server.Listings;

/// <summary>
/// The argument of LIST, NLST or STAT: letters as ls takes them, then a name. Unknown letters do nothing.
/// </summary>
internal sealed record ListOptions(string Letters, string Name)
{
    public bool IsLong => Letters.Contains('l');

    public bool ShowsDots => Letters.Contains('a');

    public bool ShowsFolderItself => Letters.Contains('d');

    public bool IsRecursive => Letters.Contains('R');

    public bool MarksTypes => Letters.Contains('F');

    public bool SortsByTime => Letters.Contains('t');

    public bool SortsBySize => Letters.Contains('S');

    public bool IsReversed => Letters.Contains('r');

    public static ListOptions Parse(string argument)
    {
        var letters = "";
        while (argument is ['-', not ' ', ..])
        {
            var parts = argument.Split(' ', 2);
            if (parts[0] != "--" && !parts[0][1..].All(char.IsAsciiLetterOrDigit))
                break;
            argument = parts.ElementAtOrDefault(1) ?? "";
            if (parts[0] == "--")
                break;
            letters += parts[0][1..];
        }
        return new(letters, argument);
    }

    public ListOptions With(string letters) => this with { Letters = Letters + letters };
}
