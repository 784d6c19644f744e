using CsCheck;
using Ftp.Cli;
using Ftp.Shell.Settings;

namespace Ftp.Shell.Tests.Settings;

public class ValuesTests
{
    private static readonly Dictionary<string, Func<string, object>> Readers = new()
    {
        ["switch"] = text => Values.Switch(text),
        ["port"] = text => Values.Port(text),
        ["bytes"] = text => Values.Bytes(text),
        ["seconds"] = text => Values.Duration(text).TotalSeconds,
        ["timeout"] = text => Values.Timeout(text).TotalMilliseconds,
        ["minutes east"] = text => Values.Zone(text).TotalMinutes,
        ["code page"] = text => Values.Encoding(text).CodePage,
    };

    [TestCase("switch", "ON", true)]
    [TestCase("switch", "n", false)]
    [TestCase("port", "ftp", 21)]
    [TestCase("port", "65535", 65535)]
    [TestCase("bytes", "512b", 512)]
    [TestCase("bytes", "64K", 65536)]
    [TestCase("bytes", "5g", 5L << 30)]
    [TestCase("seconds", "0.5", 0.5)]
    [TestCase("seconds", "5m", 300)]
    [TestCase("seconds", "2d", 172800)]
    [TestCase("timeout", "0", Timeout.Infinite)]
    [TestCase("minutes east", "+2", 120)]
    [TestCase("minutes east", "-05:30", -330)]
    [TestCase("minutes east", "0545", 345)]
    [TestCase("code page", "Shift_JIS", 932)]
    [TestCase("code page", "cp1251", 1251)]
    [TestCase("code page", "gbk", 936)]
    public void A_value_is_read(string kind, string text, object value) =>
        Assert.That(Readers[kind](text), Is.EqualTo(value));

    [TestCase("port", "0")]
    [TestCase("port", "65536")]
    [TestCase("bytes", "-1")]
    [TestCase("bytes", "1.5m")]
    [TestCase("bytes", "9000000000g")]
    [TestCase("seconds", "-Infinity")]
    [TestCase("seconds", "NaN")]
    [TestCase("timeout", "2d")]
    [TestCase("minutes east", "+1:60")]
    [TestCase("minutes east", "24")]
    [TestCase("code page", "cp037")]
    [TestCase("code page", "klingon")]
    public void A_bad_value_is_refused_by_name(string kind, string text) =>
        Assert.That(() => Readers[kind](text), Throws.TypeOf<Failure>().With.Message.StartsWith(text));

    [Test]
    public void Any_count_with_a_unit_is_multiplied() => Gen.Long[0, 1 << 30].ForAll(count =>
        Assert.That(Values.Bytes($"{count}m"), Is.EqualTo(count * 1024 * 1024)));

    [Test]
    public void Any_text_is_read_or_refused() =>
        Keystrokes.Of("0", "9", "99999999999", "-", "+", ":", ".", "k", "d", "cp", "65001", " ").ForAll(text =>
        {
            foreach (var read in Readers.Values)
                Keystrokes.IsReadOrRefused(() => read(text));
        });
}
