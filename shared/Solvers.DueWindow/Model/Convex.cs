namespace Solvers.DueWindow.Model;

/// <summary>Searches on convex functions of a whole number.</summary>
internal static class Convex
{
    /// <summary>
    /// A least point, by golden section. It compares points far apart, because on a fine grid the difference between
    /// neighbours drowns in rounding.
    /// </summary>
    public static (long At, double Value) Minimise(long low, long high, Func<long, double> function)
    {
        var best = low + (high - low) / 2;
        var value = function(best);
        while (low < high)
        {
            var right = high - best >= best - low;
            var stride = Math.Max(1, (long)(0.382 * (right ? high - best : best - low)));
            var probe = right ? best + stride : best - stride;
            var probed = function(probe);
            if (probed < value)
            {
                (low, high) = right ? (best + 1, high) : (low, best - 1);
                (best, value) = (probe, probed);
            }
            else
            {
                (low, high) = right ? (low, probe - 1) : (probe + 1, high);
            }
        }

        return (best, value);
    }
}
