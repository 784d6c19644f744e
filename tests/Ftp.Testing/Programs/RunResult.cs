using System.Text;

namespace Ftp.Testing;

/// <summary>What a program left behind. The status of one that a signal ended is 128 plus the signal.</summary>
public sealed record RunResult(int Status, byte[] OutBytes, string Error)
{
    public string Out => Encoding.UTF8.GetString(OutBytes);

    /// <summary>Fails the test, showing the output, unless the status is 0.</summary>
    public RunResult Check() => Status == 0 ? this : throw new InvalidOperationException(ToString());

    public override string ToString() => $"status {Status}\n--- output\n{Out}--- error\n{Error}";
}
