using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Coordination;

namespace Solvers.JobShop.Algorithms.TabuAndLearning;

/// <summary>
/// One thread's search for better schedules. Whatever the objective, it minimises the lateness against the windows of the
/// level just under the best. An order that is not late is a new best, and the windows narrow. Until there is a schedule,
/// the windows are the deadlines, so the same search repairs those.
/// </summary>
internal sealed class TabuImprover(Scoreboard board, PathRelinkingPopulation population, SeededRandom random) : ISearchThread
{
    private readonly ITabuSearch _search = ITabuSearch.For(board.Problem.Shop, board.Problem.Grid.Horizon, random);
    private bool _isUnderWay;

    /// <summary>Searches for about so much work, and returns the work done.</summary>
    public long TakeTurn(long allowance)
    {
        var target = board.Target;
        var count = board.Problem.Shop.Count;
        long work = 1 + count / 16;
        if (_isUnderWay)
        {
            _search.Retarget(target.Windows);
        }
        else
        {
            _search.Start(population.NextStart(random), target.Windows);
            work += count;
        }

        var iterations = _search.Run((int)Math.Clamp(allowance / population.WorkPerIteration, 4, 4 + 4 * count));
        work += (long)(iterations * population.WorkPerIteration);
        population.Spend(work);
        if (_search.BestLateness <= 0)
            board.SubmitFit(_search.BestOrder, target);
        _isUnderWay = _search.Stall < population.Patience;
        if (!_isUnderWay)
            population.Add([.. _search.BestOrder]);
        return work;
    }

    /// <summary>Leaves a search that is under way for the next slice.</summary>
    public void Pause()
    {
        if (_isUnderWay)
            population.Postpone([.. _search.BestOrder]);
    }
}
