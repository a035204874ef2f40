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

    /// <summary>The most jobs whose schedule can still be checked once the time is up.</summary>
    private const int QuickToCheck = 150_000;

    private readonly Session _session;
    private readonly SearchPart _part;
    private readonly CoarseGrid? _grid;
    private readonly Frontier _frontier;
    private readonly Lock _gate = new();
    private readonly Lazy<Layout> _constructed;
    private int _rounds, _fruitless;
    private double _treeCredit;

    public Search(Session session, SearchPart part)
    {
        (_session, _part) = (session, part);
        _constructed = new Lazy<Layout>(() => Construction.Best(session));
        if (double.IsInfinity(session.Objective))
            session.Offer(_constructed.Value);
        (_rounds, _fruitless, _treeCredit) = (part.Rounds, part.Fruitless, part.TreeCredit);
        var memory = session.Budget.MemoryBytes / session.Budget.Threads;
        var factor = part.Factor > 0 || part.Nodes.Length == 0
            ? part.Factor
            : CoarseGrid.FactorFor(session.Model, session.Sides, memory, Timing.IsExact(session.Model));
        _grid = factor > 0 && part.Nodes.Length > 0 ? new CoarseGrid(session.Model, factor) : null;
        _frontier = new Frontier(_grid is null ? [] : part.Nodes, SearchPart.MostBytes / (4 * session.Model.Jobs + 150));
    }

    /// <summary>Whether annealing has gone so long without a gain that it is not worth going on.</summary>
    private bool IsStale => Volatile.Read(ref _fruitless) > 10 * _session.Model.Jobs;

    /// <summary>Whether the tree is done, and either ruled out any gain or left it to annealing that has gone stale.</summary>
    private bool IsFinished => _frontier.IsDone && (IsStale || (_grid is not null && _frontier.Closed >= _session.Cutoff));

    /// <summary>Searches for about this much work, and keeps only the schedules and bounds.</summary>
    public void WarmUp(double work)
    {
        var until = _session.Budget.WorkDone + work;
        Work(work / 4, () => _session.Budget.WorkDone >= until || _session.Budget.IsExhausted);
    }

    public PartOutcome Run()
    {
        Work(LongestTurn, () => _session.Budget.ShouldYield);

        var closed = _grid is not null ? _session.Scale.Publish(_frontier.Closed)
            : _part.Factor > 0 ? double.PositiveInfinity // It held none of the tree.
            : _session.LowerBound; // There is no tree, so nothing more will be known.
        return new PartOutcome(closed, [.. HandOn()])
        {
            Notes = _grid is null && _part.Nodes.Length > 0
                ? ["The instance is too large for the tree, so its bound is rough."]
                : [],
        };
    }

    private void Work(double longestTurn, Func<bool> shouldStop) => Crew.Run(_session.Budget.Threads, (member, failure) =>
    {
        var meter = new Meter(_session);
        var annealer = new Annealer(_session, meter);
        var solver = _grid is null ? null : new NodeSolver(_session, _grid, meter);

        // The first turn is taken however short the slice, so that every call makes progress.
        for (var first = member == 0; (first || !shouldStop()) && !failure.IsCancellationRequested; first = false)
        {
            if (_session.IsProved || _session.Budget.IsExhausted || IsFinished)
                break;
            if ((Volatile.Read(ref _treeCredit) > 0 || IsStale) && _frontier.Take(_session.Cutoff) is { } node)
                Explore(node, solver!, annealer, meter, longestTurn);
            else if (!IsFinished)
                Anneal(annealer, longestTurn);
            meter.Flush();
        }
    });

    private void Explore(Node node, NodeSolver solver, Annealer annealer, Meter meter, double longestTurn)
    {
        var before = meter.Total;
        var (open, closed, hint) = solver.Solve(node, Best(), longestTurn);
        var bound = _frontier.Return(node, open, closed);
        if (_part.Role == Role.WholeTree)
            _session.RaiseBound(Math.Min(bound, _session.Cutoff));
        if (hint is not null)
            _session.Offer(annealer.Cool(hint, (meter.Total - before) / 8, new SeededRandom((ulong)meter.Total), hot: false));
        lock (_gate)
            _treeCredit -= meter.Total - before;
    }

    private void Anneal(Annealer annealer, double longestTurn)
    {
        var round = Interlocked.Increment(ref _rounds);
        var jobs = _session.Model.Jobs;
        var work = Math.Min(Math.Min(longestTurn, 1 + _session.Budget.RemainingWork), 10.0 * jobs * Math.Min(round, jobs));
        var random = new SeededRandom(new SeededRandom(_session.Context.Options.Seed, round).State ^ _part.Stream);
        var known = _session.Objective;
        var layout = annealer.Cool(Best(), work, random, hot: true);
        if (jobs <= QuickToCheck || !_session.Budget.IsExhausted)
            _session.Offer(layout);
        lock (_gate)
        {
            _fruitless = _session.Objective < known ? 0 : _fruitless + 1;
            _treeCredit = Math.Min(_treeCredit, 20 * work) + work * Math.Min(10, 0.5 + _fruitless);
        }
    }

    private Layout Best() => _session.BestLayout() ?? _constructed.Value;

    /// <summary>
    /// Deals the nodes out in turn, so that each part gets some of every depth, and gives spare workers annealing.
    /// </summary>
    private IEnumerable<Part> HandOn()
    {
        var (nodes, pieces) = (_frontier.Waiting, _session.Context.SplitInto);
        if (IsFinished || (nodes.Count == 0 && _session.IsProved) || _part.Role == Role.Helper)
            yield break;

        var streams = new SeededRandom(_part.Stream + (ulong)_rounds);
        var trees = Math.Min(pieces, nodes.Count);
        for (var piece = 0; piece < (IsStale ? trees : pieces); piece++)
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
            yield return next.Encode(
                dealt.Min(node => (double?)Math.Max(_session.LowerBound, _session.Scale.Publish(node.Bound))));
        }
    }
}
