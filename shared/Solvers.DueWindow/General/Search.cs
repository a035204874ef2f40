using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.DueWindow.Annealing;
using Solvers.DueWindow.Bounds;
using Solvers.DueWindow.Model;
using Solvers.DueWindow.Running;
using Solvers.DueWindow.Tree;

namespace Solvers.DueWindow.General;

/// <summary>
/// The method for any instance. Every thread takes turns at rounds of annealing and at nodes of the branch-and-bound tree;
/// the longer annealing goes without a gain, the more of the work the tree gets.
/// </summary>
internal sealed class Search
{
    /// <summary>The most work in one round or at one node, neither of which can be handed on halfway.</summary>
    private const double LongestTurn = 5e5;

    private readonly Session _session;
    private readonly SearchPart _part;
    private readonly CoarseGrid? _grid;
    private readonly Frontier _frontier;
    private readonly Lock _gate = new();
    private (Solution? Source, Layout? Layout) _best;
    private int _rounds, _fruitless;
    private double _treeCredit;

    public Search(Session session, SearchPart part)
    {
        (_session, _part) = (session, part);
        if (double.IsInfinity(session.Objective))
            Construction.Offer(session);
        (_rounds, _fruitless, _treeCredit) = (part.Rounds, part.Fruitless, part.TreeCredit);
        var factor = part.Factor > 0 || part.Nodes.Length == 0 ? part.Factor
            : CoarseGrid.FactorFor(session.Model, session.Sides, session.Budget.MemoryBytes / session.Budget.Threads, Timing.IsExact(session.Model));
        _grid = factor > 0 && part.Nodes.Length > 0 ? new CoarseGrid(session.Model, factor) : null;
        _frontier = new Frontier(_grid is null ? [] : part.Nodes, SearchPart.MostBytes / (4 * session.Model.Jobs + 150));
    }

    /// <summary>Whether annealing has gone so long without a gain that there is nothing left to try.</summary>
    private bool IsStale => Volatile.Read(ref _fruitless) > 10 * _session.Model.Jobs;

    /// <summary>Searches for about this much work, and keeps only the schedules and bounds.</summary>
    public void WarmUp(double work)
    {
        var until = _session.Budget.WorkDone + work;
        Work(work / 4, () => _session.Budget.WorkDone >= until || _session.Budget.IsExhausted);
    }

    public PartOutcome Run()
    {
        Work(LongestTurn, () => _session.Budget.ShouldYield);

        // Without a tree nothing is searched in full, and all that is known of the part is the instance's bound.
        var closed = _grid is null ? _session.LowerBound : _session.Scale.Publish(_frontier.Closed);
        return new PartOutcome(_part.Factor > 0 && _grid is null ? double.PositiveInfinity : closed, _session.IsProved && _frontier.IsDone ? [] : [.. HandOn()])
        {
            Notes = _grid is null && _part.Nodes.Length > 0 ? ["The instance is too large for the Lagrangian bound, so the bound is a rough one."] : [],
        };
    }

    private void Work(double longestTurn, Func<bool> shouldStop) => Crew.Run(_session.Budget.Threads, (member, failure) =>
    {
        var meter = new Meter(_session);
        var annealer = new Annealer(_session, meter);
        var solver = _grid is null ? null : new NodeSolver(_session, _grid, meter);

        // The first turn is taken however short the slice, so that every call makes progress.
        for (var first = member == 0; !_session.IsProved && !_session.Budget.IsExhausted && !failure.IsCancellationRequested && (first || !shouldStop()); first = false)
        {
            var before = meter.Total;
            if ((Volatile.Read(ref _treeCredit) > 0 || IsStale) && _frontier.Take(_session.Cutoff) is { } node)
            {
                var (open, closed, hint) = solver!.Solve(node, Best(), longestTurn);
                var bound = _frontier.Return(node, open, closed);
                if (_part.Role == Role.WholeTree)
                    _session.RaiseBound(Math.Min(bound, _session.Cutoff));
                if (hint is not null)
                    _session.Offer(annealer.Cool(hint, (meter.Total - before) / 8, new SeededRandom((ulong)meter.Total), hot: false));
                lock (_gate)
                    _treeCredit -= meter.Total - before;
            }
            else if (_frontier.IsDone && (IsStale || (_grid is not null && _frontier.Closed >= _session.Cutoff)))
            {
                break;
            }
            else
            {
                Anneal(annealer, longestTurn);
            }

            meter.Flush();
        }
    });

    private void Anneal(Annealer annealer, double longestTurn)
    {
        var round = Interlocked.Increment(ref _rounds);
        var jobs = _session.Model.Jobs;
        var work = Math.Min(Math.Min(longestTurn, 1 + _session.Budget.RemainingWork), 10.0 * jobs * Math.Min(round, jobs));
        var random = new SeededRandom(new SeededRandom(_session.Context.Options.Seed, round).State ^ _part.Stream);
        var known = _session.Objective;
        _session.Offer(annealer.Cool(Best(), work, random, hot: true));
        lock (_gate)
        {
            _fruitless = _session.Objective < known ? 0 : _fruitless + 1;
            _treeCredit = Math.Min(_treeCredit, 20 * work) + work * Math.Min(10, 0.5 + _fruitless);
        }
    }

    /// <summary>The best schedule held here, or a new one if another worker holds the best.</summary>
    private Layout Best()
    {
        lock (_gate)
        {
            var source = _session.Context.Incumbent.Best;
            if (_best.Layout is null || !ReferenceEquals(source, _best.Source))
                _best = (source, source is null ? Construction.Best(_session) : Layout.From(_session.Model, source.Schedule));
            return _best.Layout;
        }
    }

    /// <summary>Deals the nodes out in turn, so that each part gets some of every depth, and gives spare workers annealing.</summary>
    private IEnumerable<Part> HandOn()
    {
        var (nodes, pieces) = (_frontier.Waiting, _session.Context.SplitInto);
        var settled = _grid is not null && _frontier.Closed >= _session.Cutoff;
        if (nodes.Count == 0 && (settled || IsStale || _part.Role == Role.Helper))
            yield break;

        var streams = new SeededRandom(_part.Stream + (ulong)_rounds);
        var trees = Math.Min(pieces, nodes.Count);
        for (var piece = 0; piece < pieces; piece++)
        {
            Node[] dealt = piece < trees ? [.. nodes.Where((_, i) => i % trees == piece)] : [];
            var whole = _part.Role == Role.WholeTree && trees == 1 && !(_frontier.Closed < _session.Cutoff);
            var role = piece < trees ? whole ? Role.WholeTree : Role.Subtrees : trees > 0 ? Role.Helper : Role.Annealing;
            var next = new SearchPart(role, dealt)
            {
                Factor = _grid?.Factor ?? _part.Factor,
                Stream = streams.NextBits(),
                Rounds = _rounds,
                Fruitless = _fruitless,
                TreeCredit = _treeCredit,
            };
            yield return next.Encode(dealt.Length == 0 ? null : Math.Max(_session.LowerBound, _session.Scale.Publish(dealt.Min(node => node.Bound))));
        }
    }
}
