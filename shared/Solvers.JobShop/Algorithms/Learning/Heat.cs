using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.Learning;

/// <summary>Knows which operations are hot, in the sense of <see cref="LearningParameters.HotConflicts"/>.</summary>
internal sealed class Heat(Shop shop, Trail trail, Orderings orderings)
{
    /// <summary>For each operation, the number of the last conflict that its window was in.</summary>
    private readonly long[] _lastConflict = new long[shop.Count];
    private long _conflict;
    private long _hotSince;

    /// <summary>Notes that a bound is in the conflict at hand.</summary>
    public void Touch(int bound)
    {
        if (bound < trail.FirstLiteral)
            _lastConflict[bound >> 1] = _conflict;
    }

    /// <summary>Ends a conflict. What was in none of the last so many is cold, and with 0 nothing is.</summary>
    public void Cool(int conflicts)
    {
        _conflict++;
        _hotSince = conflicts == 0 ? 0 : _conflict - conflicts;
    }

    /// <summary>An order is hot if both of its operations are, and any other literal always is.</summary>
    public bool IsHot(int bound) => bound < trail.FirstLiteral
        ? _lastConflict[bound >> 1] >= _hotSince
        : _hotSince == 0 || bound >= orderings.EndLiteral
            || (_lastConflict[orderings.First(bound)] >= _hotSince & _lastConflict[orderings.First(bound ^ 1)] >= _hotSince);
}
