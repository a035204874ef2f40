using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.DueWindow.Algorithms.BranchAndBound.Lagrangian;
using Solvers.DueWindow.Algorithms.LocalSearch;
using Solvers.DueWindow.Algorithms.Running;
using Solvers.DueWindow.Algorithms.Shared;
using Solvers.DueWindow.Model;

namespace Solvers.DueWindow.Algorithms.BranchAndBound;

/// <summary>
/// The method for any instance. Every thread takes turns at rounds of annealing and at nodes of the branch-and-bound tree;
/// the longer annealing goes without a gain, the more of the work the tree gets. With no tree it is <c>local-search</c>.
/// </summary>
internal sealed class AnytimeSearch
{
    /// <summary>Annealing that has gained nothing in this many rounds for each job hardly ever gains again.</summary>
    private const int StaleRoundsPerJob = 10;

    /// <summary>The first round's work for each job. Round k gets k times as much, so that easy instances end soon.</summary>
    private const double RoundWorkPerJob = 10;

    /// <summary>A node's hint is polished for this fraction of the node's work.</summary>
    private const double PolishShare = 8;

    /// <summary>A warm-up takes at least this many turns, so that annealing and the tree both get one.</summary>
    private const double WarmUpTurns = 4;

    /// <summary>The tree's work for each unit of annealing just after a gain. Each fruitless round adds 1.</summary>
    private const double LeastTreeRatio = 0.5;

    /// <summary>Where that ratio stops, so that annealing keeps a tenth of the work.</summary>
    private const double MostTreeRatio = 10;

    /// <summary>The credit that an idle tree can save up, in rounds, so that it cannot starve annealing later.</summary>
    private const double MostSavedRounds = 20;

    /// <summary>About what a node's decisions take in a part, beside its multipliers.</summary>
    private const int NodeBytes = 150;

    /// <summary>The most work in one round or at one node, neither of which can be handed on halfway.</summary>
    private const double LongestTurn = 5e5;

    /// <summary>A tree whose nodes take less work than this, a fiftieth of a second, soon has nodes for every worker.</summary>
    private const double QuickNode = 2e4;

    /// <summary>The most jobs whose schedule can still be checked once the time is up.</summary>
    private const int QuickToCheck = 150_000;

    private readonly TickContext _context;
    private readonly SearchPart _part;
    private readonly CoarseGrid? _grid;
    private readonly OpenSubproblems _frontier;
    private readonly Lock _gate = new();
    private readonly Lazy<BlockLayout> _constructed;
    private int _rounds, _fruitless;
    private double _treeCredit;
    private double _lastNodeWork = double.PositiveInfinity;

    public AnytimeSearch(TickContext context, SearchPart part)
    {
        _context = context;
        _part = part;
        _constructed = new Lazy<BlockLayout>(() => GreedyConstruction.Best(context));
        if (double.IsInfinity(context.BestCost))
            context.Offer(_constructed.Value);
        _rounds = part.Rounds;
        _fruitless = part.Fruitless;
        _treeCredit = part.TreeCredit;
        var factor = part.Factor > 0 || part.Nodes.Length == 0 ? part.Factor : FactorFor(context);
        _grid = factor > 0 && part.Nodes.Length > 0 ? new CoarseGrid(context.Model, factor) : null;
        context.Spend(_grid?.Work ?? 0);
        var roomy = SearchPart.MostBytes / (sizeof(float) * context.Model.Jobs + NodeBytes);
        _frontier = new OpenSubproblems(_grid is null ? [] : part.Nodes, roomy);
    }

    /// <summary>Whether annealing has gone so long without a gain that it is not worth going on.</summary>
    private bool IsStale => Volatile.Read(ref _fruitless) > StaleRoundsPerJob * _context.Model.Jobs;

    /// <summary>Whether the tree is done, and either ruled out any gain or left it to annealing that has gone stale.</summary>
    private bool IsFinished => _frontier.IsDone && (IsStale || (_grid is not null && _frontier.Closed >= _context.Cutoff));

    private bool HasBounded => double.IsFinite(Volatile.Read(ref _lastNodeWork));

    private bool HasQuickNodes => Volatile.Read(ref _lastNodeWork) < QuickNode;

    /// <summary>Whether idle workers wait for nodes that come quickly, or whose pace this slice does not know yet.</summary>
    private bool AreNodesAwaited => _context.SplitInto > 1 && (HasQuickNodes || !HasBounded);

    /// <summary>
    /// Whether the slice should go on for another node. A part that cannot split is not asked again soon, and one that does not
    /// know its pace cannot tell what to give spare workers.
    /// </summary>
    private bool IsAboutToSplit => AreNodesAwaited && _frontier.Count is > 0 and var nodes && (nodes == 1 || !HasBounded);

    /// <summary>The ticks in a cell of a new tree's grid; 0 if the instance is too large for a tree.</summary>
    public static long FactorFor(TickContext context) => CoarseGrid.FactorFor(
        context.Model, context.Orders, context.Budget.MemoryBytes / context.Budget.Threads, LeafTiming.IsExact(context.Model));

    /// <summary>Searches for about this much work, and keeps only the schedules and bounds.</summary>
    public void WarmUp(double work)
    {
        var until = _context.Budget.WorkDone + work;
        Work(work / WarmUpTurns, () => _context.Budget.WorkDone >= until || _context.Budget.IsExhausted);
    }

    public PartOutcome Run()
    {
        Work(LongestTurn, () => _context.Budget.ShouldYield && !IsAboutToSplit);

        var closed = _grid is not null ? _context.Scale.Publish(_frontier.Closed)
            : _part.Factor > 0 ? double.PositiveInfinity // It held none of the tree.
            : _context.LowerBound; // There is no tree, so nothing more will be known.
        return new PartOutcome(closed, [.. HandOn()])
        {
            Notes = _grid is null && _part.Nodes.Length > 0
                ? ["The instance is too large for the tree, so more time will not raise its bound."]
                : [],
        };
    }

    private void Work(double longestTurn, Func<bool> shouldStop) => Crew.Run(_context.Budget.Threads, (member, failure) =>
    {
        var meter = _context.NewMeter();
        var annealer = new SimulatedAnnealing(_context, meter);
        var solver = _grid is null ? null : new SubproblemSolver(_context, _grid, meter);

        // The first turn is taken however short the slice, so that every call makes progress.
        for (var first = member == 0; (first || !shouldStop()) && !failure.IsCancellationRequested; first = false)
        {
            if (_context.IsProved || _context.Budget.IsExhausted || IsFinished)
                break;
            if ((Volatile.Read(ref _treeCredit) > 0 || IsStale || AreNodesAwaited)
                && _frontier.Take(_context.Cutoff) is { } node)
                Explore(node, solver!, annealer, meter, longestTurn);
            else if (!IsFinished)
                Anneal(annealer, longestTurn);
            meter.Flush();
        }
    });

    private void Explore(
        Subproblem node, SubproblemSolver solver, SimulatedAnnealing annealer, WorkMeter meter, double longestTurn)
    {
        var before = meter.Total;
        var (open, closed, hint) = solver.Solve(node, Best(), longestTurn);
        Volatile.Write(ref _lastNodeWork, meter.Total - before);
        var bound = _frontier.Return(node, open, closed);
        if (_part.Role == SearchRole.WholeTree)
            _context.RaiseBound(Math.Min(bound, _context.Cutoff));
        if (hint is not null)
        {
            var polish = (meter.Total - before) / PolishShare;
            _context.Offer(annealer.Cool(hint, polish, new SeededRandom((ulong)meter.Total), hot: false));
        }

        lock (_gate)
            _treeCredit -= meter.Total - before;
    }

    private void Anneal(SimulatedAnnealing annealer, double longestTurn)
    {
        var round = Interlocked.Increment(ref _rounds);
        var jobs = _context.Model.Jobs;
        var allowed = Math.Min(longestTurn, 1 + _context.Budget.RemainingWork);
        var work = Math.Min(allowed, RoundWorkPerJob * jobs * Math.Min(round, jobs));
        var random = new SeededRandom(new SeededRandom(_context.Options.Seed, round).State ^ _part.Stream);
        var known = _context.BestCost;
        var layout = annealer.Cool(Best(), work, random, hot: true);
        if (jobs <= QuickToCheck || !_context.Budget.IsExhausted)
            _context.Offer(layout);
        lock (_gate)
        {
            _fruitless = _context.BestCost < known ? 0 : _fruitless + 1;
            var earned = work * Math.Min(MostTreeRatio, LeastTreeRatio + _fruitless);
            _treeCredit = Math.Min(_treeCredit, MostSavedRounds * work) + earned;
        }
    }

    private BlockLayout Best() => _context.BestLayout() ?? _constructed.Value;

    /// <summary>
    /// Deals the nodes out in turn, so that each part gets some of every depth. Spare workers get annealing, unless that would
    /// keep them for a slice from nodes that are about to come.
    /// </summary>
    private IEnumerable<Part> HandOn()
    {
        var nodes = _frontier.Waiting;
        var pieces = _context.SplitInto;
        if (IsFinished || (nodes.Count == 0 && _context.IsProved) || _part.Role == SearchRole.Helper)
            yield break;

        var streams = new SeededRandom(_part.Stream + (ulong)_rounds);
        var trees = Math.Min(pieces, nodes.Count);
        for (var piece = 0; piece < (IsStale || (trees > 0 && HasQuickNodes) ? trees : pieces); piece++)
        {
            Subproblem[] dealt = piece < trees ? [.. nodes.Where((_, i) => i % trees == piece)] : [];
            var whole = _part.Role == SearchRole.WholeTree && trees == 1 && !(_frontier.Closed < _context.Cutoff);
            var treeRole = whole ? SearchRole.WholeTree : SearchRole.Subtrees;
            var spareRole = trees > 0 ? SearchRole.Helper : SearchRole.Annealing;
            var role = piece < trees ? treeRole : spareRole;
            var next = new SearchPart(role, dealt)
            {
                Factor = _grid?.Factor ?? _part.Factor,
                Stream = streams.NextBits(),
                Rounds = _rounds,
                Fruitless = _fruitless,
                TreeCredit = _treeCredit,
            };
            yield return next.Encode(
                dealt.Min(node => (double?)Math.Max(_context.LowerBound, _context.Scale.Publish(node.Bound))));
        }
    }
}
