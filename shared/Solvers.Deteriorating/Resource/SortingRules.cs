using Solvers.Core.Resources;
using static Solvers.Core.Toolkit.ExactDecimal;

namespace Solvers.Deteriorating.Resource;

/// <summary>
/// The data on which one order is optimal for every budget and limit, in O(n log n). Each method returns that order, or
/// null if the data do not fit. They cover the cases that hold of Iwanowski and Janiak's list. Below, a is the duration,
/// b the growth, c the compression, m the cap and u the resource.
/// </summary>
internal sealed class SortingRules(DeterioratingInstance instance, LinearJobs jobs)
{
    private readonly double[] _a = [.. instance.Jobs.Select(job => job.Duration)];
    private readonly double[] _b = jobs.Growth;
    private readonly double[] _c = jobs.Compression;
    private readonly double[] _m = jobs.Cap;

    /// <summary>
    /// a, b and a/b rise while c and cm fall. Swap two neighbours into this order and give the first the larger of their
    /// savings cu: that is within its cap, takes no more resource, and delays neither end.
    /// </summary>
    public int[]? ShortestFirst() => Orders.Fit(
        jobs.Count,
        job => _a[job],
        (i, j) => (_b[i], _c[j], _m[j]).CompareTo((_b[j], _c[i], _m[i])),
        (i, j) => _b[i] <= _b[j] && CompareProducts(_a[i], _b[j], _a[j], _b[i]) <= 0 && SavesMore(i, j));

    /// <summary>
    /// The makespan, when a rises while b, c and cm fall, and every a ≥ cm. After the same swap, the pair's end depends on
    /// the order only through (a − cu of the first)·(b of the second). Neither factor is negative, and neither grows.
    /// </summary>
    public int[]? FastestGrowthFirst() =>
        instance.MeasuresMakespan
            && Enumerable.Range(0, jobs.Count).All(job => CompareProducts(_a[job], 1, _c[job], _m[job]) >= 0)
            ? Orders.Fit(jobs.Count, job => _a[job], (i, j) => (_b[j], _c[j], _m[j]).CompareTo((_b[i], _c[i], _m[i])), (i, j) =>
                _b[i] >= _b[j] && SavesMore(i, j))
            : null;

    /// <summary>
    /// The makespan, when b > 0, a/b and c/b are common, and b and m fall. Swap, and give the first the larger u. The pair
    /// saves (c/b)(b₁u₁ + b₂u₂ + b₁b₂u₁), which does not fall.
    /// </summary>
    public int[]? ScaledByGrowth() => instance.MeasuresMakespan && !_b.Contains(0)
        ? Orders.Fit(
            jobs.Count,
            job => -_b[job],
            (i, j) => _m[j].CompareTo(_m[i]),
            (i, j) => _m[i] >= _m[j] && CompareProducts(_a[i], _b[j], _a[j], _b[i]) == 0
                && (_m[j] == 0 || CompareProducts(_c[i], _b[j], _c[j], _b[i]) == 0))
        : null;

    /// <summary>
    /// For a resource that is settled beforehand, and that one alone. The makespan is least by (a − cu)/b. The sum of ends
    /// is least by <see cref="ShortestFirst"/> if the times that the resource leaves fit it, as they do with a common b.
    /// </summary>
    public int[]? ForFixed(double[] resource)
    {
        if (instance.MeasuresMakespan)
            return jobs.ByRatio(resource);
        double[] times = [.. resource.Select((amount, job) => jobs.Time(job, amount))];
        return Orders.Fit(
            jobs.Count,
            job => times[job],
            (i, j) => _b[i].CompareTo(_b[j]),
            (i, j) => _b[i] == _b[j] || (_b[i] < _b[j] && CompareProducts(times[i], _b[j], times[j], _b[i]) <= 0));
    }

    private bool SavesMore(int i, int j) =>
        _c[i] >= _c[j] && (_m[i] >= _m[j] || CompareProducts(_c[i], _m[i], _c[j], _m[j]) >= 0);
}
