using System.Security.Cryptography;
using System.Text;
using Ftp.Control;
using Ftp.Platform.Accounts;
using Ftp.Platform.Descriptors;
using Ftp.Platform.Files;
using Ftp.Platform.Processes;
using Ftp.Server.Config;
using Ftp.Server.Connections;
using Ftp.Server.Files;
using Ftp.Server.Native;

namespace Ftp.Server.Login;

/// <summary>
/// Decides by x509.auth whether a verified certificate may log in under a name. The first match counts.
/// </summary>
internal sealed class CertificateCheck(string rulesFile, Action<string> complain)
{
    public bool Allows(string login, ClientCertificate certificate) => CertificateRule
        .Parse(ConfigText.Read(rulesFile) ?? [], problem => complain($"{rulesFile}: {problem}"))
        .FirstOrDefault(rule => rule.Covers(login, certificate) && Describes(rule, login, certificate))
        is { Allows: true };

    private bool Describes(CertificateRule rule, string login, ClientCertificate certificate)
    {
        try
        {
            return rule.Certificate switch
            {
                ['-', 'r', .. var pattern] => PosixRegex.IsMatch(pattern, certificate.Subject)
                    ?? throw new IOException("that is no regular expression"),
                ['-', 'f', .. var file] => IsInFile(file, login, certificate),
                ['-', 'p', .. var program] => ProgramAccepts(program, login, certificate),
                var subject => subject == certificate.Subject,
            };
        }
        catch (IOException failure)
        {
            complain($"{rulesFile}: {rule.Certificate}: {failure.Message}");
            // A rule that cannot be tried lets nobody in, whichever way it points.
            return !rule.Allows;
        }
    }

    private static bool IsInFile(string file, string login, ClientCertificate certificate)
    {
        if (file.StartsWith('~'))
        {
            if (UserDatabase.Find(login) is not { } account)
                return false;
            file = Path.Join(account.Home, file[1..]);
        }
        var path = Path.GetFullPath(file);
        using var files = new UserFiles(new FileTree("/"));
        // The file may be a user's, and root reads it. What was opened must be the entry itself, not a link's target.
        if (files.Find(path) is not { Status: { Type: FileType.Regular } entry })
            return false;
        using var handle = files.OpenFile(path, OpenFlags.Read, out var size);
        var bytes = new byte[Math.Min(size, ServerLimits.CertificateFileBytes)];
        var text = Encoding.Latin1.GetString(bytes, 0, RandomAccess.Read(handle, bytes, 0));
        var opened = FileStatus.Of(handle);
        return (opened.Device, opened.Inode) == (entry.Device, entry.Inode) && HoldsPem(text, certificate.Der);
    }

    private static bool HoldsPem(ReadOnlySpan<char> text, byte[] der)
    {
        text = text.TrimStart("\u00EF\u00BB\u00BF");
        for (; PemEncoding.TryFind(text, out var pem); text = text[pem.Location.End..])
        {
            if (Convert.FromBase64String(text[pem.Base64Data].ToString()).AsSpan().SequenceEqual(der))
                return true;
        }
        return false;
    }

    // The program reads the name and then the certificate. It accepts with a 2xx code, and the name on a second line.
    private static bool ProgramAccepts(string program, string login, ClientCertificate certificate)
    {
        var question = $"{login}\n{PemEncoding.WriteString("CERTIFICATE", certificate.Der)}\n";
        var answer = Ask(program, WireEncoding.Default.Encode(question));
        return ConfigText.Lines(answer) is [['2', >= '0' and <= '9', >= '0' and <= '9'], var name, ..] && name == login;
    }

    private static byte[] Ask(string program, byte[] question)
    {
        // An empty pipe takes this much at once, so the program cannot stall us by not reading.
        const int PipeBytes = 64 << 10;
        if (question.Length > PipeBytes)
            throw new IOException("the certificate is too large to pass on");
        var (input, output) = (Descriptor.Pipe(), Descriptor.Pipe());
        using var answers = new DescriptorStream(output.Read, owned: true);
        int child;
        try
        {
            Descriptor.Write(input.Write, question);
            child = SpawnedProcess.Spawn([program], [(input.Read, 0), (output.Write, 1)]);
        }
        finally
        {
            Array.ForEach([input.Read, input.Write, output.Write], Descriptor.Close);
        }
        try
        {
            return ReadAnswer(output.Read);
        }
        finally
        {
            Daemon.KillAndReap(child);
        }
    }

    private static byte[] ReadAnswer(int pipe)
    {
        var deadline = Deadline.After(ServerLimits.CertificateProgramTime);
        var answer = new byte[ServerLimits.LineBytes];
        var length = 0;
        while (Descriptor.Wait(pipe, Descriptor.Readable, deadline.MillisecondsLeft))
        {
            var count = Descriptor.Read(pipe, answer.AsSpan(length));
            if (count == 0)
                return answer[..length];
            length += count;
        }
        throw new IOException("the program gave no answer in time");
    }
}
