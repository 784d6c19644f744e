using CsCheck;

namespace Ftp.Testing;

/// <summary>Property tests that try the same cases on every run.</summary>
public static class Seeded
{
    /// <summary>Checks a property on generated values. A failure is shrunk and shown by CsCheck.</summary>
    public static void ForAll<T>(this Gen<T> values, Action<T> property, int cases = 500)
    {
        // CsCheck's own seed fixes only its first case, so each case gets a generator of its own.
        for (uint i = 1; i <= cases; i++)
        {
            var random = new PCG(i, 0x9E3779B97F4A7C15 * i);
            var seed = random.ToString();
            var value = values.Generate(random, null, out _);
            try
            {
                property(value);
            }
            catch (Exception)
            {
                values.Sample(property, seed: seed, threads: 1);
                throw;
            }
        }
    }
}
