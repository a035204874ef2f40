using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.Learning;

/// <summary>How a stretch of search ended.</summary>
internal enum Verdict
{
    Undecided,
    Fits,
    Refuted,
}

/// <summary>
/// Decides whether any order fits given windows, by lazy clause generation (Ohrimenko, Stuckey and Codish, "Propagation via
/// lazy clause generation", 2009): it branches on the order of two operations, learns a nogood from each failure, and restarts.
/// It searches within a <i>cube</i>, a list of literals taken as true. Nogoods hold in every cube, and in narrower windows.
/// </summary>
internal sealed class LazyClauseSearch
{
    /// <summary>The steps in about a microsecond.</summary>
    private const int StepsPerWork = 140;

    /// <summary>
    /// Where nogoods would not carry the work over a restart, it comes only as often as the store needs clearing.
    /// </summary>
    private const int ConflictsPerRareRestart = 20_000;

    /// <summary>One restart in so many follows the best schedule. The others seek failure, which proves faster.</summary>
    private const int RestartsPerGuidedOne = 5;

    /// <summary>Nogoods of more glue would cost other threads more to watch than they save them.</summary>
    private const int MostSharedGlue = 4;

    /// <summary>The literals that are tried, both ways, for one split.</summary>
    private const int SplitCandidates = 30;

    /// <summary>The nogoods kept at first, and how many more after each clear-out. A small store propagates fast.</summary>
    private const int FirstRoom = 3000;
    private const int RoomStep = 100;

    /// <summary>How fast those two make the room grow with the work, as measured.</summary>
    private const int RoomSquaredPerWork = 5;

    /// <summary>What a stored atom may cost, with its watches and the store's doubling.</summary>
    private const int BytesPerAtom = 128;
    private const int LeastAtoms = 10_000;
    private const int MostAtoms = 4_000_000;

    /// <summary>
    /// Bounds that creep round a cycle across closed time could fill the memory, so past this the search restarts.
    /// </summary>
    private const int MostRises = 2_000_000;

    /// <summary>The arrays of all rules take about this much for each pair of bounds.</summary>
    public const int BytesPerPair = 160;

    private readonly Shop _shop;
    private readonly PropagationEngine _engine;
    private readonly Trail _trail;
    private readonly ConflictAnalysis _analysis;
    private readonly IDecisionRule _decisions;
    private readonly long _mostAtoms;
    private readonly Queue<Nogood> _inbox = new();
    private Windows? _windows;
    private int[] _cube = [];
    private bool _isRefuted;
    private long _restartAt;
    private long _restarts = -1;
    private int _mostNogoods = FirstRoom;
    private long _steps;

    /// <summary>A search of a classic shop.</summary>
    public LazyClauseSearch(Shop shop, long memoryBytes)
        : this(new PropagationEngine(shop), null, null, memoryBytes)
    {
    }

    /// <summary>A search with more rules, and with decisions of its own that draw on the branching's activities.</summary>
    public LazyClauseSearch(PropagationEngine engine, VsidsBranching? branching, IDecisionRule? decisions, long memoryBytes)
    {
        _shop = engine.Shop;
        _engine = engine;
        _trail = _engine.Trail;
        Branching = branching ?? new VsidsBranching(_shop, engine, LearningParameters.ForClassicShops);
        _decisions = decisions ?? Branching;
        _analysis = new ConflictAnalysis(_engine, Branching);
        _mostAtoms = Math.Clamp(memoryBytes / BytesPerAtom, LeastAtoms, MostAtoms);
    }

    public VsidsBranching Branching { get; }

    public long Conflicts { get; private set; }

    public long Work => (_steps + _trail.Steps + Branching.Steps) / StepsPerWork;

    /// <summary>The short nogoods learnt lately, for other threads. The caller empties it.</summary>
    public List<Nogood> Outbox { get; } = [];

    /// <summary>The memory that a search of a shop needs before it learns anything.</summary>
    public static long BytesFor(Shop shop) =>
        BytesPerPair * (Orderings.PairsOf(shop) + shop.Count) + (long)shop.Count * shop.LongestLane / 2;

    /// <summary>Confines the search to windows, as well as to all that it was given before.</summary>
    public void Narrow(Windows windows)
    {
        if (ReferenceEquals(windows, _windows))
            return;
        _windows = windows;
        _engine.BackTo(0);
        var (heads, tails) = windows.AlongPrecedences(_shop);
        for (var i = 0; i < _shop.Count; i++)
        {
            Assert(new Atom(2 * i, heads[i]));
            Assert(new Atom(2 * i + 1, tails[i]));
        }
    }

    /// <summary>Makes an atom hold for good. The search must be at its root.</summary>
    public void Assert(Atom atom) => _isRefuted |= !_trail.Holds(atom) && !_trail.Raise(atom.Bound, atom.Value, Cause.Decision);

    /// <summary>
    /// Makes as much room for nogoods as a search has after so much work. The room grows by a step each time that half of it
    /// is refilled, and so with the root of the work. A long proof that began each slice with a small store would crawl.
    /// </summary>
    public void ResumeAfter(double work) => _mostNogoods = (int)Math.Sqrt(Math.Pow(FirstRoom, 2) + RoomSquaredPerWork * work);

    /// <summary>Takes a nogood from elsewhere, at the next restart.</summary>
    public void Receive(Nogood nogood) => _inbox.Enqueue(nogood);

    /// <summary>What has been learnt, the most valuable first: the bounds of the root, and then the nogoods.</summary>
    public IEnumerable<Nogood> Learnt()
    {
        _engine.BackTo(0);
        return Enumerable.Range(0, _trail.Bounds.Length)
            .Where(bound => bound < _trail.FirstLiteral || (_trail.Bounds[bound] > 0 && !FollowsFromWindows(bound)))
            .Select(bound => new Nogood([_trail.Not(new Atom(bound, _trail.Bounds[bound]))], 1))
            .Concat(_engine.Nogoods.Best());
    }

    /// <summary>Searches a cube for about so much work, going on from where it stopped if the cube is the same.</summary>
    public Verdict Run(int[] cube, long work)
    {
        if (!ReferenceEquals(cube, _cube))
            _engine.BackTo(0);
        _cube = cube;
        for (var limit = Work + work; !_isRefuted;)
        {
            if (Work > limit)
                return Verdict.Undecided;
            if (_trail.Count > MostRises)
                _engine.BackTo(0);
            if (!_engine.Propagate())
                Learn();
            else if (_engine.IsQuiet && Advance() is var verdict and not Verdict.Undecided)
                return verdict;
        }

        return Verdict.Refuted;
    }

    /// <summary>The order that fits, just after <see cref="Run"/> has found one.</summary>
    public int[] Order() => _shop.OrderBy(operation => _trail.Bounds[2 * operation]);

    /// <summary>
    /// A literal to split a cube on, or −1 if there is none. Of the most contested ones, it is the one whose two sides both
    /// narrow the windows most, so that the halves are alike and each is much easier than the whole.
    /// </summary>
    public int ChooseSplit(int[] cube)
    {
        _engine.BackTo(0);
        var best = -1;
        var bestScore = -1.0;
        if (!_isRefuted && _engine.IsQuiet && cube.All(Assume))
        {
            foreach (var literal in Branching.MostContested().Where(_trail.IsOpen).Take(SplitCandidates))
            {
                var score = Narrowing(literal) * Narrowing(literal ^ 1);
                if (score <= bestScore)
                    continue;
                best = literal;
                bestScore = score;
            }
        }

        _engine.BackTo(0);
        return best;
    }

    /// <summary>With everything propagated: restarts, tidies up, or decides a literal.</summary>
    private Verdict Advance()
    {
        var isFull = _engine.Nogoods.Count > _mostNogoods || _engine.Nogoods.Size > _mostAtoms;
        if (Conflicts >= _restartAt)
        {
            var interval = _decisions.LearnsLittle ? ConflictsPerRareRestart : Branching.Parameters.ConflictsPerRestart;
            _restartAt = Conflicts + interval;
            Branching.SeeksFailure = ++_restarts % RestartsPerGuidedOne != 0;
            _engine.BackTo(0);
        }

        if (_trail.Depth == 0 && _inbox.Count > 0)
        {
            while (_inbox.TryDequeue(out var nogood))
                Adopt(nogood);
        }
        else if (_trail.Depth == 0 && isFull)
        {
            _steps += 2L * _engine.Nogoods.Size;
            _engine.Nogoods.Reduce(_engine.Nogoods.Count / 2);
            _mostNogoods += RoomStep;
        }
        else
        {
            var decision = _trail.Depth < _cube.Length ? Decision.Take(_cube[_trail.Depth]) : _decisions.Next();
            if (decision == Decision.Done)
                return Verdict.Fits;
            if (decision == Decision.Conflict)
                Learn();
            else if (_trail.Depth < _cube.Length && _trail.Holds(_trail.Not(decision.Atom)))
                return Verdict.Refuted;
            else
                Decide(decision.Atom);
        }

        return Verdict.Undecided;
    }

    private void Decide(Atom atom)
    {
        _trail.Deepen();
        if (!_trail.Holds(atom))
            _trail.Raise(atom.Bound, atom.Value, Cause.Decision);
    }

    private void Learn()
    {
        do
        {
            Conflicts++;
            if (!_analysis.Analyse())
            {
                _isRefuted = true;
                return;
            }

            Branching.Age();
            _engine.BackTo(_analysis.BackDepth);
        }
        while (!Store(_analysis.Atoms, _analysis.Glue));
    }

    private bool Store(ReadOnlySpan<Atom> atoms, int glue)
    {
        if (glue <= MostSharedGlue + _cube.Length)
            Outbox.Add(new Nogood(atoms.ToArray(), glue));
        var (bound, value) = _trail.Not(atoms[0]);
        return atoms.Length == 1
            ? _trail.Raise(bound, value, Cause.Decision)
            : _trail.Raise(bound, value, Cause.Nogood, _engine.Nogoods.Add(atoms, glue));
    }

    private void Adopt(Nogood nogood)
    {
        var open = Array.FindAll(nogood.Atoms, atom => !_trail.Holds(atom));
        if (open.Length == 0)
            _isRefuted = true;
        else if (open.Length == 1)
            Assert(_trail.Not(open[0]));
        else
            _engine.Nogoods.Add(open, nogood.Glue);
    }

    private bool FollowsFromWindows(int literal)
    {
        if (literal >= _engine.Orderings.EndLiteral)
            return false;
        var first = _engine.Orderings.First(literal);
        var second = _engine.Orderings.First(literal ^ 1);
        return _trail.Bounds[2 * second] + _shop.Duration[second] + _shop.Duration[first] + _trail.Bounds[2 * first + 1] > 0;
    }

    private bool Assume(int literal)
    {
        if (_trail.Bounds[literal ^ 1] > 0)
            return false;
        Decide(new Atom(literal, 1));
        return _engine.Propagate() && _engine.IsQuiet;
    }

    /// <summary>The ticks that a literal takes off all windows; none if it fails at once, for that would be no split.</summary>
    private double Narrowing(int literal)
    {
        var depth = _trail.Depth;
        var start = _trail.Count;
        var sum = 0.0;
        for (var index = Assume(literal) ? start : _trail.Count; index < _trail.Count; index++)
            sum += _trail[index].From > Trail.OpenEnded ? _trail[index].To - _trail[index].From : 0;
        _engine.BackTo(depth);
        return sum;
    }
}
