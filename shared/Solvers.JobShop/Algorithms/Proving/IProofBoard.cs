using Solvers.Core;
using Solvers.JobShop.Algorithms.Learning;

namespace Solvers.JobShop.Algorithms.Proving;

/// <summary>
/// What a proof needs of a scoreboard. A <i>level</i> is a value of the objective that schedules must not pass.
/// </summary>
internal interface IProofBoard
{
    Budget Budget { get; }

    /// <summary>The workers that hear each other's bulletins, this one included.</summary>
    int Workers { get; }

    /// <summary>What no schedule at all beats.</summary>
    double LowerBound { get; }

    /// <summary>The level just under the best schedule, or infinity while there is none. It only falls.</summary>
    double Level { get; }

    /// <summary>Whether a bound leaves no level to search at.</summary>
    bool Settles(double bound);

    /// <summary>The bound on whatever was refuted at a level.</summary>
    double BoundAbove(double level);

    /// <summary>Records that no schedule at all fits at a level.</summary>
    void Refute(double level);
}

/// <summary>One thread's way between a kind of shop and the learning search.</summary>
internal interface IProofModel
{
    /// <summary>
    /// Whether a schedule that the search finds may be barely better than the last, time after time, because no other search
    /// takes it further.
    /// </summary>
    bool CanCreep => false;

    /// <summary>A search that has learnt nothing. The other methods are given the latest one.</summary>
    LazyClauseSearch NewSearch(long memoryBytes);

    /// <summary>Confines the search to a level no higher than before, and guides it by the best schedule.</summary>
    void Aim(LazyClauseSearch search, double level);

    /// <summary>
    /// Takes the schedule that the search has just found, after which the board's level is below the one aimed at.
    /// </summary>
    void Submit(LazyClauseSearch search);
}
