using CsCheck;
using Ftp.Protocol.Tests.Control;

namespace Ftp.Protocol.Tests;

public class FtpFeaturesTests
{
    [Test]
    public void Each_inner_line_is_a_feature_in_any_case()
    {
        var features = Offered(" SIZE", "mdtm ", "211-UTF8", "", " MLST type*;size*;");
        Assert.That(features.Names, Is.EquivalentTo(["SIZE", "mdtm", "UTF8", "MLST"]));
        Assert.That((features["MDTM"], features["mlst"]), Is.EqualTo(("", "type*;size*;")));
        Assert.That(features["EPSV"], Is.Null);
    }

    [Test]
    public void A_feature_on_several_lines_keeps_all_its_values()
    {
        var features = Offered(" AUTH TLS", " AUTH", " AUTH SSL;TLS-C");
        Assert.That(features["AUTH"], Is.EqualTo("TLS;SSL;TLS-C"));
        Assert.That((features.Offers("auth", "ssl"), features.Offers("AUTH", "TL")), Is.EqualTo((true, false)));
    }

    [Test]
    public void A_refusal_offers_nothing()
    {
        Assert.That(new FtpFeatures(ReplyParserTests.Parse("500-No", " SIZE", "500 End")[0]).Names, Is.Empty);
        Assert.That(new FtpFeatures(null).Names, Is.Empty);
    }

    [Test]
    public void Junk_does_not_hide_a_feature() => Inputs.Junk.Array[0, 5].ForAll(junk =>
        Assert.That(Offered([.. junk, " REST STREAM", .. junk]).Offers("REST", "STREAM")));

    private static FtpFeatures Offered(params string[] lines) =>
        new(ReplyParserTests.Parse(["211-Features", .. lines, "211 End"]).Single());
}
