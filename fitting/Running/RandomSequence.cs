using MathNet.Numerics;

namespace Fitting.Running;

/// <summary>
/// Random numbers that depend only on the seed, the name of the work and the task's indices, and so not on threads,
/// shards or resumption. The generator is SplitMix64, written out here so that no library's update can change a
/// published result.
/// </summary>
public sealed class RandomSequence
{
    private ulong state;

    /// <summary>The stream of one task.</summary>
    public RandomSequence(long seed, string work, params ReadOnlySpan<int> indices)
    {
        state = (ulong)seed;
        foreach (char c in work)
        {
            state = Next() ^ c;
        }

        foreach (int index in indices)
        {
            state = Next() ^ (uint)index;
        }

        state = Next();
    }

    /// <summary>Uniform on (0, 1).</summary>
    public double Uniform() => ((Next() >> 12) + 0.5) / (1UL << 52);

    /// <summary>Uniform on 0 to count − 1.</summary>
    public int Below(int count) => (int)(Uniform() * count);

    /// <summary>Standard normal.</summary>
    public double Normal() => Math.Sqrt(-2 * Math.Log(Uniform())) * Math.Cos(Constants.Pi2 * Uniform());

    /// <summary>0 to count − 1 in random order.</summary>
    public int[] Permutation(int count)
    {
        var order = new int[count];
        for (int i = 0; i < count; i++)
        {
            int j = Below(i + 1);
            (order[i], order[j]) = (order[j], i);
        }

        return order;
    }

    private ulong Next()
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
