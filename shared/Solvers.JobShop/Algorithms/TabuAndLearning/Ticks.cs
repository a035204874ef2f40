using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.TabuAndLearning;

/// <summary>
/// The tabu search counts ticks in doubles where those are exact, and otherwise in longs. Its work is mostly to take the larger
/// of two times, which is one instruction for doubles, and four or a mispredicted branch for longs.
/// </summary>
internal static class Ticks
{
    /// <summary>
    /// Doubles are whole up to 2⁵³, which leaves room to add a head, all durations and a tail that are under this.
    /// </summary>
    private const long MostInDouble = 1L << 50;

    public static bool FitDoubles(Shop shop, long horizon) => Math.Max(horizon, shop.Duration.Sum()) < MostInDouble;

    /// <summary>Below every head and tail, with room to add three of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Never<T>()
        where T : struct, INumber<T> => T.CreateTruncating(long.MinValue / 8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Max<T>(T a, T b)
        where T : struct, INumber<T>
    {
        if (typeof(T) == typeof(double))
            return (T)(object)double.MaxNative((double)(object)a, (double)(object)b);
        var difference = (long)(object)(a - b);
        return a - (T)(object)(difference & (difference >> 63));
    }

    /// <summary>An entry without a bounds check, for an index that is an operation, the sentinel or a place on a path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref TItem At<TItem>(this TItem[] items, int index) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(items), (uint)index);

    /// <summary>The same from an array's first entry, which a loop can keep in a register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref TItem At<TItem>(this ref TItem first, int index)
        where TItem : struct => ref Unsafe.Add(ref first, (uint)index);
}
