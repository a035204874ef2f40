using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Proving;

namespace Solvers.JobShop.Algorithms.Coordination;

/// <summary>
/// Runs the default algorithms. Every thread takes short turns at improving and at proving, in shares that follow how near the
/// proof looks and how long ago the last gain was. A part holds both: a share of the proof's cubes, and a search's state.
/// While the proof cannot be split well yet, spare workers get a brief part that only improves.
/// </summary>
internal sealed class Portfolio
{
    private const string SearchKind = "search";
    private const string ImproveOnlyKind = "scout";

    /// <summary>About two milliseconds: long beside taking a lock, and short beside a cancel.</summary>
    private const int WorkPerTurn = 2000;

    /// <summary>
    /// A part that only improves lasts at least this long, and as long as the search has gone on if the proof is out of reach.
    /// Its worker then asks for a share of the proof.
    /// </summary>
    private const double LeastScoutingSeconds = 0.5;

    /// <summary>However far off the proof looks, rungs that cost less than this share of the time left get their turn.</summary>
    private const double CheapRung = 0.02;

    /// <summary>
    /// The proof's share of the turns when it is out of reach, when it may be in reach, and when gains have ended.
    /// </summary>
    private const double TokenShare = 0.05;
    private const double FairShare = 0.4;
    private const double MainShare = 0.9;

    /// <summary>The same once the search has gone on for so many times too long.</summary>
    private const double WholeShare = 0.98;
    private const double Surfeit = 8;

    /// <summary>Then the proof is also tried if it looks so many times too long, since the guess is rough.</summary>
    private const double Daring = 2;

    /// <summary>Until there is a schedule, nothing says whether one will be found or refuted first.</summary>
    private const double EvenShare = 0.5;

    /// <summary>
    /// With the focus on schedules, a bound still gets this share of its usual time, since one that is met ends the run.
    /// </summary>
    private const double SideShare = 0.1;

    /// <summary>A smaller share is left to the first thread, because cubes cost more in all than one search does.</summary>
    private const double LeastShareForAllThreads = 0.25;

    /// <summary>The search gets a head start of twice its settling time, up to this, so that levels start low.</summary>
    private const double LongestHeadStart = 200_000;

    /// <summary>After so many settling times without a gain, the best schedule is probably optimal.</summary>
    private const double SettlingsWithoutGain = 10;

    /// <summary>Even without a time limit, a proof that needs this many times the work so far is out of reach for now.</summary>
    private const double FurthestReach = 1000;

    /// <summary>A rung of this much work, or of a third of a slice, has shown which literals matter.</summary>
    private const double TellingRungWork = 300_000;

    private static readonly PartCodec Codec = new(Version: 2);

    private readonly IPortfolioEngine _engine;
    private readonly Budget _budget;
    private readonly DestructiveLowerBound _proof;

    /// <summary>One for each of the first threads: as many as the memory allows, and none in a huge shop.</summary>
    private readonly CubeProver[] _provers;
    private readonly bool _onlyImproves;
    private readonly SolveFocus _focus;
    private readonly double _leastScouting;

    /// <summary>The work on each thread after which this slice closes, if it only improves.</summary>
    private double _scouting;
    private readonly Correspondent? _correspondent;
    private SeededRandom _random;
    private double _lastObjective = double.PositiveInfinity;
    private long _improverWork;
    private long _improverWorkAtGain;

    /// <summary>Only one part of a run holds it.</summary>
    private IBoundSearch? _relaxation;
    private long _relaxationWork;

    private Portfolio(IPortfolioEngine engine, SolveContext context, bool onlyImproves)
    {
        var options = context.Options;
        _engine = engine;
        _budget = engine.Board.Budget;
        _proof = new DestructiveLowerBound(engine.Board);
        _correspondent = context.Exchange is { } exchange ? new Correspondent(exchange, engine, _proof) : null;
        _random = new SeededRandom(options.Seed);
        _focus = options.Focus ?? SolveFocus.Both;
        _onlyImproves = onlyImproves;
        _scouting = _leastScouting = LeastScoutingSeconds * (context.Exchange?.WorkPerSecond ?? Budget.WorkPerSecond);
        _relaxation = onlyImproves ? null : engine.Relaxation;
        var provers = onlyImproves ? 0 : ThreadsWithin(engine.BytesPerProver);
        _provers = [.. Enumerable.Range(0, provers).Select(_ => NewProver(_budget.MemoryBytes / 2 / provers))];
    }

    /// <summary>A split stays for every later rung, so it waits for a rung of this much work to show what matters.</summary>
    private double WorkBeforeSplit =>
        Math.Min(TellingRungWork, Math.Min(_budget.SliceWork, Budget.WorkPerSecond * _budget.SliceSeconds) / 3);

    private double ScoutingLeft => _scouting - (double)_budget.WorkDone / _budget.Threads;

    /// <summary>The work that the workers of this part, and those that it could still be split among, have time for.</summary>
    private double WorkInReach => _budget.RunWorkLeft * _budget.Threads * (_proof.IsSplit ? 1 : _engine.Board.Workers);

    public static PartOutcome Solve(IPortfolioEngine engine, Part part, SolveContext context)
    {
        var portfolio = new Portfolio(engine, context, part.Kind == ImproveOnlyKind);
        if (part.IsWhole)
            engine.Prepare();
        else
            portfolio.Read(part);
        return portfolio.Run(context);
    }

    private CubeProver NewProver(long memoryBytes) => new(_engine.Board, _engine.NewProofModel(), _proof, memoryBytes);

    /// <summary>Improvers and provers each get half of the memory.</summary>
    private int ThreadsWithin(long bytesEach) => (int)Math.Min(_budget.Threads, _budget.MemoryBytes / 2 / bytesEach);

    private PartOutcome Run(SolveContext context)
    {
        var members = Math.Max(1, ThreadsWithin(_engine.Search.BytesPerThread));
        var seeds = Enumerable.Range(0, members).Select(_ => _random.NextBits()).ToArray();
        if (!_proof.IsFinished && !_budget.IsExhausted)
            Crew.Run(members, (member, failed) => Work(member, new SeededRandom(seeds[member]), failed));
        if (_proof.IsFinished)
            return PartOutcome.Closed(_proof.Bound);

        _correspondent?.Tell();
        var wanted = _budget.IsExhausted ? 1 : context.SplitInto;
        if (!_onlyImproves)
            return HandBack(wanted);
        var heirs = ScoutingLeft < _leastScouting / 2 || _budget.IsExhausted ? 0 : wanted;
        return new PartOutcome(
            double.PositiveInfinity, [.. Enumerable.Range(0, heirs).Select(share => ImproveOnly(ScoutingLeft, share == 0))]);
    }

    private PartOutcome HandBack(int wanted)
    {
        // With no proof to divide, each worker gets a lasting search, and all of them carry the same bound.
        if (_provers.Length == 0)
        {
            return new PartOutcome(double.PositiveInfinity, [.. Enumerable.Range(0, wanted).Select(share => Search(share, 1))])
            {
                Notes = ["The shop is too large to search for a proof, so the bound is that of a simpler problem."],
            };
        }

        var cubes = _proof.RungWork < WorkBeforeSplit && !_proof.IsSplit ? 1 : _proof.Divide(wanted, ChooseSplit);
        var owners = Math.Clamp(cubes, 1, wanted);
        var age = (double)_improverWork / _budget.Threads / _engine.Board.Workers;
        var scouting = _proof.ExpectedWork > WorkInReach * wanted ? Math.Max(_leastScouting, age) : _leastScouting;
        return new PartOutcome(
            double.PositiveInfinity,
            [.. Enumerable.Range(0, wanted).Select(share => share < owners ? Search(share, owners) : ImproveOnly(scouting))]);
    }

    private int ChooseSplit(int[] cube) =>
        _provers.Select(prover => prover.ChooseSplit(cube)).FirstOrDefault(literal => literal >= 0, -1);

    private void Work(int member, SeededRandom random, CancellationToken failed)
    {
        var improver = _engine.Search.Join(member, random);
        var prover = _provers.ElementAtOrDefault(member);
        do
        {
            var share = ProofShare();
            if (share < LeastShareForAllThreads)
                share = member == 0 ? share * _budget.Threads : 0;
            if (share == 0)
                prover?.Release();
            var work = member == 0 ? Relax() : 0;
            if (work == 0 && random.NextDouble() < share && prover is not null)
                work = Prove(prover);
            _budget.Spend(work > 0 ? work : Improve(improver));
            _engine.PublishIfDue();
            if (member == 0)
                _correspondent?.KeepInTouch();
        }
        while (!_budget.ShouldYield && !_proof.IsFinished && !failed.IsCancellationRequested
            && !(_onlyImproves && ScoutingLeft <= 0));

        improver.Pause();
        if (!_budget.IsExhausted && !_proof.IsFinished)
            prover?.Pause();
        prover?.Release();
    }

    /// <summary>Takes a turn at the relaxation if it is behind its share, and returns the work done.</summary>
    private long Relax()
    {
        if (_relaxation is not { IsFinished: false } || _relaxationWork >= Focused(_relaxation.Share) * _budget.WorkDone)
            return 0;
        var work = _relaxation.TakeTurn(WorkPerTurn);
        _relaxationWork += work;
        return work;
    }

    /// <summary>
    /// Takes a turn at the proof, and returns the work done. Shares count turns, so one that a quick verdict cuts short goes
    /// on. A row of easy levels, or of schedules that creep towards the optimum, would otherwise get almost no time.
    /// </summary>
    private long Prove(CubeProver prover)
    {
        var total = 0L;
        for (long work; (work = prover.TakeTurn(WorkPerTurn - total)) > 0;)
        {
            total += work;
            if (total >= WorkPerTurn / 2 || _proof.IsFinished || _budget.ShouldYield)
                break;
        }

        return total;
    }

    private long Improve(ISearchThread improver)
    {
        var work = improver.TakeTurn(WorkPerTurn);
        var total = Interlocked.Add(ref _improverWork, work * _engine.Board.Workers);
        if (_engine.Objective < Volatile.Read(ref _lastObjective))
        {
            _lastObjective = _engine.Objective;
            _improverWorkAtGain = total;
        }

        return work;
    }

    /// <summary>The share of all turns that goes to the proof.</summary>
    private double ProofShare()
    {
        var settling = _engine.SettlingWork;
        if (_provers.Length == 0 || _improverWork < Math.Min(2 * settling, LongestHeadStart))
            return 0;
        if (double.IsPositiveInfinity(_engine.Objective))
            return EvenShare;
        var remaining = WorkInReach;
        var patience = (_improverWork - _improverWorkAtGain) / (SettlingsWithoutGain * settling);
        if (_proof.ExpectedWork > Math.Min(patience > Surfeit ? Daring * remaining : remaining, FurthestReach * _improverWork))
            return Focused(_proof.RungWork < CheapRung * remaining ? FairShare : TokenShare);
        return Focused(patience > Surfeit ? WholeShare : patience > 1 ? MainShare : FairShare);
    }

    /// <summary>A share for the bound, as the user's focus changes it.</summary>
    private double Focused(double share) => _focus switch
    {
        SolveFocus.Schedule => SideShare * share,
        SolveFocus.Bound when double.IsFinite(_engine.Objective) => Math.Max(share, MainShare),
        _ => share,
    };

    private Part Search(int share, int owners) => new(SearchKind, Codec.Write(writer =>
    {
        WriteImprover(writer, withSchedules: share == 0);
        _proof.Write(writer, share % owners, owners);
        if (share == 0 && _relaxation is { IsFinished: false })
            _relaxation.Write(writer);
    }), _proof.Bound);

    private Part ImproveOnly(double scouting, bool withSchedules = false) => new(ImproveOnlyKind, Codec.Write(writer =>
    {
        WriteImprover(writer, withSchedules);
        writer.Write(scouting);
    }), null);

    private void WriteImprover(BinaryWriter writer, bool withSchedules)
    {
        writer.Write(_random.NextBits());
        writer.Write(_lastObjective);
        writer.Write(_improverWork);
        writer.Write(_improverWorkAtGain);
        _engine.Search.Write(writer, withSchedules);
    }

    private void Read(Part part)
    {
        using var reader = Codec.Open(part.Data);
        _random = new(reader.ReadUInt64());
        _lastObjective = reader.ReadDouble();
        _improverWork = reader.ReadInt64();
        _improverWorkAtGain = reader.ReadInt64();
        _engine.Search.Read(reader);
        if (!_onlyImproves)
            _proof.Read(reader);
        else if (reader.Version > 1)
            _scouting = reader.ReadDouble();
        if (reader.IsAtEnd)
            _relaxation = null;
        _relaxation?.Read(reader);
    }
}
