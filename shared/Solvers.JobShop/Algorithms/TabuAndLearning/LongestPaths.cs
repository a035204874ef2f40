using System.Numerics;
using System.Runtime.CompilerServices;

namespace Solvers.JobShop.Algorithms.TabuAndLearning;

/// <summary>
/// Longest paths in one direction of time, in which "before" means nearer to where that direction starts. Each array has an entry
/// for each operation, and then one for the sentinel. Much of the tabu search's time is spent in <see cref="Update"/>, which
/// therefore has neither bounds checks nor branches that depend on the times.
/// </summary>
/// <typeparam name="T">The type that ticks are counted in: see <see cref="Ticks"/>.</typeparam>
internal sealed class LongestPaths<T>
    where T : struct, INumber<T>
{
    /// <summary>Stands for the operations before one that waits for more than one.</summary>
    public const int Several = -1;

    /// <param name="durations">Of each operation, and of the sentinel.</param>
    /// <param name="before">What each operation waits for in this direction.</param>
    /// <param name="step">1 if this direction runs with the order, −1 if against it.</param>
    public LongestPaths(T[] durations, int[][] before, int step)
    {
        Durations = durations;
        Before = before;
        Step = step;
        Reach = new T[durations.Length];
        Reach[^1] = Ticks.Never<T>();
        Floor = new T[durations.Length];
        Machine = new int[durations.Length];
        Job = new int[durations.Length];
        for (var i = 0; i < before.Length; i++)
            Job[i] = before[i] switch { [] => before.Length, [var only] => only, _ => Several };
        HasSeveral = Job.Contains(Several);
    }

    public T[] Durations { get; }

    /// <summary>The longest path up to and including an operation.</summary>
    public T[] Reach { get; }

    /// <summary>The head or the tail of its own window.</summary>
    public T[] Floor { get; }

    /// <summary>The one before it in its job, the sentinel if there is none, or <see cref="Several"/>.</summary>
    public int[] Job { get; }

    /// <summary>The one before it on its machine, or the sentinel.</summary>
    public int[] Machine { get; }

    public int[][] Before { get; }

    public int Step { get; }

    public bool HasSeveral { get; }

    /// <summary>The longest path up to an operation that does not come by way of its machine.</summary>
    public T Ready(int operation)
    {
        var ready = Floor[operation];
        foreach (var other in Before[operation])
            ready = Ticks.Max(ready, Reach[other]);
        return ready;
    }

    /// <summary>Recomputes every reach from a position of the order to where this direction ends.</summary>
    public void Update(int[] order, int position)
    {
        var step = (nint)Step;
        var end = Step > 0 ? order.Length : (nint)(-1);
        if (HasSeveral)
        {
            for (var at = position; at != end; at += Step)
            {
                var i = order[at];
                var ready = Job[i] == Several ? Ready(i) : Ticks.Max(Floor[i], Reach[Job[i]]);
                Reach[i] = Ticks.Max(ready, Reach[Machine[i]]) + Durations[i];
            }

            return;
        }

        ref var operations = ref order[0];
        ref var reach = ref Reach[0];
        ref var floor = ref Floor[0];
        ref var job = ref Job[0];
        ref var machine = ref Machine[0];
        ref var durations = ref Durations[0];
        for (nint at = position; at != end; at += step)
        {
            var i = Unsafe.Add(ref operations, at);
            var ready = Ticks.Max(floor.At(i), reach.At(job.At(i)));
            reach.At(i) = Ticks.Max(ready, reach.At(machine.At(i))) + durations.At(i);
        }
    }
}
