using Solvers.Core;

namespace Solvers.Benchmarks;

/// <summary>
/// Runs the real solver by the farm's rules on more workers than there are cores. Each worker is a thread, and they share only
/// what a farm's workers do. The clock advances by the work that the running slices count, so it reads as if each had a core.
/// </summary>
internal sealed class SimulatedFarm(Family family, Instance instance, SolveOptions options, int workers)
{
    private const double WorkPerSecond = 1e6;
    private const double FirstSlice = 1;
    private const double Slice = 5;
    private const double BeforeSplitting = 0.4;
    private const double Handover = 0.03;

    private readonly SolvePlan _plan = family.Plan(instance, options);
    private readonly Incumbent _best = new(family, instance);
    private readonly Queue<(Part Part, bool MaySplit, double ReadyAt)> _waiting = new([(Part.Whole, true, 0)]);
    private readonly List<Turn> _running = [];
    private double _now;

    /// <summary>
    /// Returns the seconds on the simulated clock until the proof or the time limit, and the best that was found.
    /// </summary>
    public (double Seconds, Incumbent Best) Run()
    {
        using var stop = new CancellationTokenSource();
        var ledger = RunLedger.For(_plan);
        while (!_best.IsProved && _now < options.TimeLimit && _waiting.Count + _running.Count > 0)
        {
            while (_running.Count < workers && _waiting.TryPeek(out var next) && next.ReadyAt <= _now)
                Start(_waiting.Dequeue().Part, next.MaySplit, stop.Token);
            Thread.Sleep(5);
            _now += _running.Count == 0 ? Handover : _running.Average(turn => turn.NewWork()) / WorkPerSecond;
            var ended = _running.FindAll(turn => turn.Outcome.IsCompleted);
            _running.ForEach(ShareNews);
            foreach (var turn in ended)
                ledger = Enter(ledger, turn);
            _best.RaiseBound(ledger.LowerBound);
            Balance();
        }

        stop.Cancel();
        Task.WaitAll(_running.Select(turn => turn.Outcome));
        return (_now, _best);
    }

    private void Start(Part part, bool maySplit, CancellationToken stop)
    {
        var own = new Incumbent(family, instance);
        if (_best.Best is { } best)
            own.Offer(best.Schedule);
        own.RaiseBound(_best.LowerBound);
        var budget = new Budget
        {
            Work = (long)((options.AllowedSeconds() - _now) * WorkPerSecond),
            SliceWork = (long)((part.IsWhole ? FirstSlice : Slice) * WorkPerSecond),
            Cancellation = stop,
        };
        var context = new SolveContext(options, _plan.Algorithm, budget, own);
        var outcome = Task.Factory.StartNew(
            () => family.Solve(instance, part, context),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        _running.Add(new Turn(part, maySplit, _now, context, outcome));
    }

    private void ShareNews(Turn turn)
    {
        var own = turn.Context.Incumbent;
        if (own.Best is { } found && found.Objective < _best.Objective)
            _best.Offer(found.Schedule);
        _best.RaiseBound(own.LowerBound);
        own.LearnObjective(_best.Objective);
        own.RaiseBound(_best.LowerBound);
    }

    private RunLedger Enter(RunLedger ledger, Turn turn)
    {
        _running.Remove(turn);
        var outcome = turn.Outcome.Result;
        foreach (var part in outcome.Open)
            _waiting.Enqueue((part, turn.Context.SplitInto > 1 ? outcome.Open.Count > 1 : turn.MaySplit, _now + Handover));
        var open = _waiting.Select(each => each.Part).Concat(_running.Select(each => each.Part));
        return ledger.Enter(outcome, open.Select(part => part.LowerBound));
    }

    private void Balance()
    {
        var idle = workers - _waiting.Count - _running.Sum(turn => turn.Context.SplitInto);
        var ripe = _running.Where(turn => _now - turn.Since > BeforeSplitting && turn.Context.SplitInto == 1)
            .OrderByDescending(turn => turn.MaySplit).ThenByDescending(turn => turn.Part.LowerBound is not null).ToList();
        var takers = Math.Min(idle, ripe.Any(turn => turn.MaySplit) ? ripe.Count(turn => turn.MaySplit) : ripe.Count);
        foreach (var (i, turn) in ripe.Take(takers).Index())
        {
            turn.Context.SplitInto = 1 + idle / takers + (i < idle % takers ? 1 : 0);
            if (turn.MaySplit)
                turn.Context.Budget.EndSlice();
        }
    }

    private sealed record Turn(Part Part, bool MaySplit, double Since, SolveContext Context, Task<PartOutcome> Outcome)
    {
        private long _counted;

        public long NewWork() => -_counted + (_counted = Context.Budget.WorkDone);
    }
}
