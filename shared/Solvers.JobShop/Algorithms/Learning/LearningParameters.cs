namespace Solvers.JobShop.Algorithms.Learning;

/// <summary>How a search keeps to what was in conflict.</summary>
/// <param name="Decay">What a conflict still counts for after each further one.</param>
/// <param name="OperationShare">What each of its two operations is credited with when an order is in a conflict.</param>
/// <param name="ConflictsPerRestart">How often the top of the tree is chosen anew.</param>
internal sealed record LearningParameters(double Decay, double OperationShare, int ConflictsPerRestart)
{
    /// <summary>
    /// A largest end or lateness fails in one corner of the shop at a time, so the search keeps to the last dozen conflicts.
    /// </summary>
    public static LearningParameters ForMaxima { get; } = new(Decay: 0.94, OperationShare: 0, ConflictsPerRestart: 50);

    /// <summary>A sum fails over the whole shop at once. Going by the last few hundred conflicts halves the work.</summary>
    public static LearningParameters ForSums { get; } = new(Decay: 0.998, OperationShare: 2, ConflictsPerRestart: 200);

    /// <summary>The same as for any maximum, where pairs are all that there is to decide.</summary>
    public static LearningParameters ForClassicShops { get; } = ForMaxima with
    {
        HotConflicts = 3,
        LeastCut = 0.1,
        RanksByRoom = true,
    };

    /// <summary>
    /// An operation is <i>hot</i> for so many conflicts after it was in one. What follows among hot operations is drawn first,
    /// which mostly finds the next conflict without touching the rest of the shop. With 0, all are alike.
    /// </summary>
    public int HotConflicts { get; init; }

    /// <summary>
    /// A nogood may end at a head or tail if its opposite cuts so many mean durations off the window. Smaller cuts would teach
    /// the search to move a bound by a tick at a time.
    /// </summary>
    public double LeastCut { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Whether pairs rank by the room that their two orders leave, rather than by their operations' slack, which compares with
    /// the scores of other decisions.
    /// </summary>
    public bool RanksByRoom { get; init; }
}
