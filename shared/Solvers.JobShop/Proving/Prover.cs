using Solvers.JobShop.Learning;
using Solvers.JobShop.Solving;

namespace Solvers.JobShop.Proving;

/// <summary>One thread's work on a <see cref="Ladder"/>, with a learning search that lasts for one rung.</summary>
internal sealed class Prover(Scoreboard board, Ladder ladder, long memoryBytes)
{
    /// <summary>Before so many conflicts, the search knows too little to choose a good split.</summary>
    private const int ConflictsBeforeSplit = 200;

    private LearningSearch? _search;
    private int[]? _cube;
    private int _rung = -1;
    private int _postsSeen;

    /// <summary>Searches for about so much work. Returns the work done, which is 0 if there was no cube to take.</summary>
    public long TakeTurn(long allowance, Action<int[]> found)
    {
        var (rung, target) = ladder.Enter(ref _cube);
        if (_cube is not { } cube)
            return 0;
        var search = _search is not null && rung == _rung ? _search : StartRung(rung);
        var before = search.Work;
        search.Narrow(target.Windows);
        search.Branching.Follow(board.BestOrder);
        var verdict = search.Run(cube, allowance);
        _postsSeen = ladder.Exchange(search, _postsSeen);
        ladder.Spend(search.Work - before);
        if (verdict == Verdict.Refuted)
        {
            _cube = null;
            ladder.Refute(cube);
        }
        else if (verdict == Verdict.Fits)
        {
            var order = search.Order();
            board.SubmitFit(order, target);
            found(order);
        }
        else if (ladder.NeedsSplit && search.Conflicts >= ConflictsBeforeSplit)
        {
            Release(split: true);
        }

        return 1 + search.Work - before;
    }

    /// <summary>Gives back the cube that it holds, if any.</summary>
    public void Release(bool split = false)
    {
        if (_cube is not null)
            ladder.GiveBack(_cube, split ? ChooseSplit(_cube) : -1);
        _cube = null;
    }

    /// <summary>
    /// Leaves its lessons for the next slice. If some are lost, the cube is split instead, so that the proof ends however short
    /// the slices are.
    /// </summary>
    public void Pause()
    {
        if (_search is null)
            return;
        var lessons = Lessons.Of(_search);
        ladder.Leave(_rung, lessons);
        Release(split: lessons.IsAbridged);
    }

    public int ChooseSplit(int[] cube) => _search?.ChooseSplit(cube) ?? -1;

    private LearningSearch StartRung(int rung)
    {
        var search = new LearningSearch(board.Problem.Shop, memoryBytes);
        search.Branching.Prefer(_search is null ? ladder.Lessons.Active : Lessons.ActiveIn(_search));
        search.ResumeAfter(ladder.WorkSoFar / board.Budget.Threads);
        Array.ForEach(ladder.Lessons.Nogoods, search.Receive);
        (_search, _rung, _postsSeen) = (search, rung, 0);
        return search;
    }
}
