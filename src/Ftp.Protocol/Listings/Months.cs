using System.Text;

namespace Ftp.Listings;

/// <summary>The names that ls gives to months, in the languages where they cannot be mistaken.</summary>
internal static class Months
{
    // The first three letters, or four where three are not enough. "lip", "lis" and "srp" are missing because they
    // are different months in Croatian and in Polish or Czech.
    private static readonly string[] Beginnings =
    [
        "jan jän ene gen sty led tam oca янв січ 一月",
        "feb fév fev lut úno hel şub фев лют 二月",
        "mar mär mrz mrt már maa bře мар бер 三月",
        "apr avr abr ápr kwi dub huh nis апр кві 四月",
        "may mai mei maj máj mag kvě tou май мая тра 五月",
        "jun juin jún giu cze čen kes haz июн чер 六月",
        "jul juil júl lug čec hei tem июл лип 七月",
        "aug aoû aou ago sie elo ağu авг сер 八月",
        "sep set sze wrz zář syy eyl сен вер 九月",
        "oct okt ott out paź říj lok eki окт жов 十月",
        "nov marr kas ноя лис 十一月",
        "dec dez déc dic des gru pro jou ara дек гру 十二月",
    ];

    private static readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Numbers = Index();

    // Western, Central European and two kinds of Cyrillic.
    private static readonly int[] CodePages = [1252, 1250, 1251, 20866];

    /// <summary>From 1 to 12, or null.</summary>
    public static int? NumberOf(ReadOnlySpan<char> name)
    {
        if (ListingValues.WithoutUnit(name, "月월") is [>= '0' and <= '9', ..] digits && digits.Length < name.Length)
            return ListingValues.SmallNumber(digits) is >= 1 and <= 12 and var counted ? counted : null;
        if (!name.ContainsAnyInRange('\uDC80', '\uDCFF'))
            return Find(name);
        var bytes = name.ToArray().Select(character => (byte)character).ToArray();
        var readings = CodePages.Select(page => CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetString(bytes));
        return readings.Select(text => Find(text)).OfType<int>().Distinct().ToList() is [var only] ? only : null;
    }

    private static int? Find(ReadOnlySpan<char> name) =>
        Numbers.TryGetValue(name[..Math.Min(4, name.Length)], out var number)
        || (name.Length > 3 && Numbers.TryGetValue(name[..3], out number)) ? number : null;

    private static Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Index()
    {
        var numbers = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        for (var month = 1; month <= 12; month++)
        {
            foreach (var beginning in Beginnings[month - 1].Split(' '))
                numbers.Add(beginning, month);
        }
        return numbers.GetAlternateLookup<ReadOnlySpan<char>>();
    }
}
