using Solvers.Core;
using Solvers.Deteriorating.Model;
using Solvers.SingleMachine;

namespace Solvers.Deteriorating.Algorithms;

/// <summary>
/// The exact method for proportional jobs. It takes turns between <see cref="BranchAndMemorize"/> and a stage of the
/// <see cref="MachinePriceBound"/>, so that an easy instance never pays for fine prices.
/// A checkpoint is the prices, the open branches and the worthiest verdicts.
/// </summary>
internal sealed class Decomposition
{
    /// <summary>Before each stage of tuning, the search gets this share of what the stage will cost.</summary>
    private const double SearchShare = 0.25;

    /// <summary>Each stage in a row that closes less of the gap than this multiplies the search's share.</summary>
    private const double LeastClosed = 0.02;
    private const double ShareGrowth = 4;
    private const double MostSearchShare = 4;

    /// <summary>The first turn is long enough for most instances of a hundred jobs, which then need no prices.</summary>
    private const double LeastSearchSteps = 1e7;

    /// <summary>The parts of one slice travel in one message. These limits keep it to about four megabytes.</summary>
    private const int KeptVerdicts = 100_000;
    private const int MostParts = 16;

    private const int StepsPerVerdict = 100;

    /// <summary>Branches differ widely in size, so each part is dealt several.</summary>
    private const int BranchesPerPart = 4;

    private static readonly PartCodec Codec = new(Version: 1);

    private readonly TardinessProblem _problem;
    private readonly SolveContext _context;
    private readonly WorkMeter _meter;
    private readonly MachinePriceBound _pricing;
    private readonly LawlerSplits _splits;
    private readonly BranchAndMemorize _search;
    private readonly Branches _branches;
    private List<Branch> _open = [new Branch([], 0)];
    private double? _loadingSteps;
    private double _searchShare = SearchShare;

    private Decomposition(TardyJobs jobs, TardinessProblem problem, SolveContext context, WorkMeter meter)
    {
        _problem = problem;
        _context = context;
        _meter = meter;
        _pricing = problem.Pricing;
        _splits = new LawlerSplits(jobs, _pricing.Prices);

        // A schedule has a subproblem for each job, and all their rounding together must stay within a proof's precision.
        _search = new BranchAndMemorize(_splits, meter, (Objective - problem.Incumbent.Cutoff) / jobs.Count);
        _branches = new Branches(_splits, _search);
    }

    public static AlgorithmInfo Info { get; } = new(
        "decomposition",
        "1 | p = a(1 + kS) | ΣT",
        "Proportional jobs. Lawler's decomposition, memoised, and pruned by machine prices. Optimal for a thousand jobs "
            + "and more, then local search.");

    private double Objective => _problem.Incumbent.Objective;

    /// <summary>A slice that had to load a part and build the lists again searches for at least as long as that took.</summary>
    private bool MayPause => _loadingSteps is not { } loading || _search.Steps >= loading + _search.ListSteps;

    private bool ShouldPause => _meter.IsSpent || (MayPause && _context.Budget.ShouldYield);

    /// <summary>The outcome, or null if the memory or the stack runs out.</summary>
    public static PartOutcome? Prove(
        TardyJobs jobs, TardinessProblem problem, SolveContext context, byte[] checkpoint, WorkMeter meter) =>
        jobs.Count > LawlerSplits.MostJobs ? null : new Decomposition(jobs, problem, context, meter).Prove(checkpoint);

    private PartOutcome? Prove(byte[] checkpoint)
    {
        if (checkpoint.Length > 0)
            Resume(checkpoint);
        do
        {
            _splits.Reprice(_pricing.Prices);
            Search();
            if (_search.HasGivenUp)
                return null;
            if (_search.IsPaused && !_pricing.IsTuned && !_meter.IsSpent)
                Tune();
        }
        while (_open.Count > 0 && !ShouldPause && !_problem.Incumbent.IsProved);

        if (_open.Count > 0 && _problem.Incumbent.IsProved)
            return PartOutcome.Closed(_problem.Incumbent.LowerBound);
        var parts = Checkpoints();
        return new PartOutcome(Objective, parts);
    }

    private void Tune()
    {
        double Gap() => Objective - _pricing.Prices.Bound;
        var before = Gap();
        _problem.RefinePrices(_problem.BestOrder()!, _meter);
        _searchShare = Gap() > (1 - LeastClosed) * before ? Math.Min(MostSearchShare, ShareGrowth * _searchShare) : SearchShare;
    }

    /// <summary>Closes the first open branch, unless the slice ends first or it is time for the next stage of tuning.</summary>
    private void Search()
    {
        var allowed = _pricing.IsTuned
            ? double.PositiveInfinity
            : Math.Max(LeastSearchSteps, _search.Steps + _searchShare * _pricing.NextSteps);

        // An easy instance is solved in about the time that its lists take, so no stage comes before that.
        _search.Begin(new PauseCheck(_meter, () => ShouldPause || _search.Steps >= Math.Max(allowed, _search.ListSteps)).IsDue);
        var verdict = _branches.Solve(_open[0], Objective);
        if (_search.IsPaused)
            return;
        if (verdict.IsExact && verdict.Tardiness < Objective)
        {
            _search.Begin(() => false);
            if (_branches.OrderOf(_open[0]) is not { } order)
                return;
            _problem.Offer(order);
        }

        _open.RemoveAt(0);
    }

    private Part[] Checkpoints()
    {
        // Parts that were split before the prices are tuned would each tune them again.
        var wanted = _pricing.IsTuned ? Math.Min(_context.SplitInto, MostParts) : 1;
        if (wanted > 1)
            _open = _branches.Divide(_open, BranchesPerPart * wanted, Objective);
        if (_open.Count == 0)
            return [];
        var verdicts = _meter.IsSpent ? [] : _search.Handover(KeptVerdicts / wanted);
        return [.. _open.Index().GroupBy(pair => pair.Index % wanted, pair => pair.Item).Select(share =>
        {
            var data = Codec.Write(writer =>
            {
                _pricing.Write(writer);
                writer.WriteMany([.. share], branch => branch.Write(writer));
                writer.WriteMany(verdicts, memo => memo.Write(writer));
            });
            var bound = Math.Max(_problem.Incumbent.LowerBound, share.Min(branch => branch.Bound));
            return new Part(AnytimeSolver.ProofKind, data, bound);
        })];
    }

    private void Resume(byte[] checkpoint)
    {
        using var reader = Codec.Open(checkpoint);
        var before = _meter.Total;
        _pricing.Read(reader, _meter);
        _open = [.. reader.ReadMany(() => Branch.Read(reader))];
        var verdicts = reader.ReadMany(() => Memo.Read(reader));
        _search.Remember(verdicts);
        _meter.Spend(StepsPerVerdict * verdicts.Length);
        _loadingSteps = _meter.Total - before;
    }
}
