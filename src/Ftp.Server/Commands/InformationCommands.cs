using Ftp.Control;
using Ftp.Server.Connections;
using Ftp.Server.Files;
using Ftp.Server.Listings;
using Ftp.Server.Login;
using Ftp.Server.Options;

namespace Ftp.Server.Commands;

/// <summary>HELP, FEAT and OPTS: what the server can do.</summary>
internal sealed class InformationCommands(ServerOptions options, FactFormat facts, Checksums checksums)
{
    public static Reply Help(IReadOnlyList<Command> table, string topic)
    {
        if (topic == "")
        {
            var verbs = table.SelectMany(row => row.Verbs.Select(verb => row.Handle is null ? $"{verb}*" : verb));
            var rows = verbs.Order(StringComparer.Ordinal).Chunk(8);
            return new Reply(214, "These commands are known; a star marks those that are not implemented.")
            {
                Body = [.. rows.Select(row => string.Concat(row.Select(verb => $"{verb,-8}")).TrimEnd())],
            };
        }
        var verb = topic.Trim().ToUpperInvariant();
        return Command.Find(table, verb) is { } command
            ? new Reply(214, $"{$"{verb} {command.Syntax}".TrimEnd()}: {command.Help}")
            : new Reply(502, "Unknown command.");
    }

    public Reply Features(Visitor? visitor)
    {
        List<string> features =
            [$"HASH {checksums.Offer}", "HOST", "MDTM", $"MLST {facts.Offer}", "REST STREAM", "SIZE", "TVFS", "UTF8"];
        // rclone fails an upload if MFMT is listed and then refused.
        if (RightsPolicy.For(options, visitor?.IsGuest ?? options.GuestsOnly).HasFlag(Rights.Modify))
            features.Add("MFMT");
        if (!options.RefusesExtendedAddresses)
            features.AddRange("EPRT", "EPSV");
        if (options.Tls.IsOn)
            features.AddRange("PBSZ", "PROT");
        if (options.Tls is { IsOn: true, AcceptsAuthTls: true })
            features.Add("AUTH TLS");
        if (options.Tls is { IsOn: true, AcceptsAuthSsl: true })
            features.Add("AUTH SSL");
        return new Reply(211, "Features:") { Body = [.. features.Order(StringComparer.Ordinal)] };
    }

    public Reply SetOption(string argument)
    {
        var option = Request.Parse(argument);
        return option.Verb switch
        {
            "UTF8" or "UTF-8" => new Reply(200, "Names are passed on as they are stored."),
            "MLST" => new Reply(200, $"MLST OPTS {facts.Choose(option.Argument)}".TrimEnd()),
            "HASH" => option.Argument == "" || checksums.Choose(option.Argument)
                ? new Reply(200, checksums.Chosen)
                : new Reply(501, $"Unknown algorithm; there are {checksums.Offer}"),
            _ => new Reply(501, "Only UTF8, MLST and HASH have options."),
        };
    }
}
