using Ftp.Server.Native;

namespace Ftp.Server.Config;

/// <summary>A line of x509.auth: service:action:users:certificate. Spaces count, as they do in a subject.</summary>
internal sealed record CertificateRule(bool Allows, IReadOnlyList<string> Users, string Certificate)
{
    /// <summary>The rules for ftpd, in order. A line that cannot be understood is reported and passed over.</summary>
    public static List<CertificateRule> Parse(IEnumerable<string> lines, Action<string> complain)
    {
        List<CertificateRule> rules = [];
        foreach (var (index, line) in lines.Index())
        {
            var fields = line.Split(':', 4);
            if (line.Trim() is "" or ['#', ..] || fields is [not "ftpd", _, _, _])
                continue;
            if (fields is [_, "allow" or "deny", not "", [not '-', ..] or ['-', 'r' or 'f' or 'p', _, ..]])
                rules.Add(new(fields[1] == "allow", fields[2].Split(','), fields[3]));
            else
                complain($"line {index + 1} is ignored: expected ftpd:allow|deny:USERS:CERTIFICATE");
        }
        return rules;
    }

    /// <summary>
    /// Whether the list of users holds this login name, outright or by way of a field of the subject.
    /// </summary>
    public bool Covers(string login, ClientCertificate certificate) => Users.Any(user => user switch
    {
        "*" => true,
        ['/', '/', .. var address] => CoversByMail(address.Split('/', 2), login, certificate),
        ['/', .. var type] => Values(certificate, type).Contains(login),
        _ => user == login,
    });

    private static bool CoversByMail(string[] typeAndDomain, string login, ClientCertificate certificate) =>
        Values(certificate, typeAndDomain[0]).Any(address =>
            address.Split('@') is [var name, var domain] && name == login
            && (typeAndDomain.Length == 1 || domain.Equals(typeAndDomain[1], StringComparison.OrdinalIgnoreCase)));

    // Old versions of OpenSSL, and so old files, say Email.
    private static IEnumerable<string> Values(ClientCertificate certificate, string type) => certificate.Fields
        .Where(field => field.Type == (type == "Email" ? "emailAddress" : type)).Select(field => field.Value);
}
