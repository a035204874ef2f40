using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Coordination;
using Solvers.JobShop.Algorithms.Dispatching;
using Solvers.JobShop.Algorithms.Proving;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.TabuAndLearning;

/// <summary>
/// The elite orders that the tabu searches of all threads start from and return to, after Peng, Lü and Cheng, "A tabu
/// search/path relinking algorithm to solve the job shop scheduling problem" (2015). Each round is longer than the last, and
/// keeps only its best. On a farm every worker holds a copy, which also takes the others' results, so it is planned for them all.
/// </summary>
/// <param name="shop">The shop.</param>
/// <param name="board">The run's scoreboard.</param>
/// <param name="targetWindows">The windows against which orders are rated just now.</param>
/// <param name="bestOrder">The order of the best schedule so far, if there is one.</param>
internal sealed class PathRelinkingPopulation(Shop shop, IProofBoard board, Func<Windows> targetWindows, Func<int[]?> bestOrder)
{
    /// <summary>The work of the first round, short so that a good schedule comes early.</summary>
    private const double FirstRound = 150_000;

    /// <summary>All earlier rounds together cost a seventh of the current one.</summary>
    private const double RoundGrowth = 8;

    /// <summary>
    /// Patience and size both grow with the root of a round's iterations, which shares a longer round between them.
    /// </summary>
    private const double PatiencePerRoot = 1;
    private const double LeastPatience = 500;
    private const double MostPatience = 1_000_000;
    private const double RootsPerMember = 3;
    private const int LeastMembers = 2;
    private const int MostMembers = 150;

    /// <summary>At first, members must be this share of their mean distance apart.</summary>
    private const double Apart = 0.3;

    /// <summary>Later in a round than this, a new start could no longer catch up with the members.</summary>
    private const double FillingShare = 0.2;

    /// <summary>An iteration's work, fitted to running times. Past so many operations the graph leaves the cache.</summary>
    private const double WorkPerMove = 0.5;
    private const int MostCachedOperations = 10_000;
    private const double CachedOperationsPerWork = 450;
    private const double UncachedOperationsPerWork = 200;

    /// <summary>To rate a newcomer and to measure its distances takes a unit of work for so many operations of members.</summary>
    private const int OperationsPerJoiningWork = 1000;

    /// <summary>These keep the population within a part's size, and a split or a bulletin smaller still.</summary>
    private const int MostStoredOperations = 60_000;
    private const int MostSharedOperations = 15_000;

    private readonly Lock _gate = new();
    private readonly Shop _shop = shop;
    private readonly Budget _budget = board.Budget;
    private readonly ElitePool<EliteOrder> _pool = new((one, other) => one.DistanceTo(other), member => member.Lateness);

    /// <summary>Orders to search from before any others: starts, and searches that the end of a slice cut short.</summary>
    private readonly List<int[]> _pending = [];
    private OrderGraph<long>? _graph;
    private double _quota;
    private double _workDone;
    private double _remainingAtStart;

    /// <summary>The work of one iteration of the tabu search.</summary>
    public double WorkPerIteration =>
        WorkPerMove + _shop.Count / (_shop.Count < MostCachedOperations ? CachedOperationsPerWork : UncachedOperationsPerWork);

    /// <summary>The iterations without a gain after which a search ends.</summary>
    public long Patience => (long)Math.Clamp(PatiencePerRoot * Math.Sqrt(Iterations), LeastPatience, MostPatience);

    private double Iterations => board.Workers * Math.Min(_quota, _remainingAtStart * _budget.Threads) / WorkPerIteration;

    private int Capacity =>
        Math.Clamp(Math.Min(AffordableMembers, MostStoredOperations / _shop.Count), LeastMembers, MostMembers);

    /// <summary>Fewer and fewer over a round, so that its end is spent on the best.</summary>
    private int AffordableMembers =>
        LeastMembers + (int)(Math.Sqrt(Iterations / _shop.Count) / RootsPerMember * (1 - Progress));

    /// <summary>How much of the round is over. It ends with its quota of work or with the run, whichever comes first.</summary>
    private double Progress =>
        _quota == 0 ? 0 : Math.Clamp(Math.Max(_workDone / _quota, 1 - _budget.RunWorkLeft / _remainingAtStart), 0, 1);

    public void Spend(long work)
    {
        lock (_gate)
            _workDone += work;
    }

    public void Postpone(int[] order)
    {
        lock (_gate)
        {
            // A prover may find a long run of orders that are nearly alike. The latest are the best.
            if (_pending.Count > _budget.Threads)
                _pending.RemoveAt(0);
            _pending.Add(order);
        }
    }

    /// <summary>An order to search from.</summary>
    public int[] NextStart(SeededRandom random)
    {
        EliteOrder? from = null, guide = null;
        lock (_gate)
        {
            if (_workDone >= _quota)
                StartRound();
            if (_pending is [.., var last])
            {
                _pending.RemoveAt(_pending.Count - 1);
                return last;
            }

            if (_pool.Members.Count >= (Progress < FillingShare ? Capacity : LeastMembers))
                (from, guide) = _pool.Parents(random);
        }

        return from is null || guide is null ? Dispatcher.Order(_shop, targetWindows(), random) : Child(from, guide, random);
    }

    /// <summary>Takes the result of a search.</summary>
    public void Add(int[] order) => Join(order, isNews: true);

    /// <summary>Writes the state. Another worker gets only the best members.</summary>
    public void Write(BinaryWriter writer, bool withOrders)
    {
        // The orders of a huge shop would not fit. Its search goes on from the run's best schedule.
        var room = 2 * _shop.Count > MostStoredOperations ? 0
            : (withOrders ? MostStoredOperations : MostSharedOperations) / _shop.Count;
        foreach (var number in (double[])[_quota, _remainingAtStart, room > 0 ? _workDone : 0, room > 0 ? _pool.Spread : 0])
            writer.Write(number);
        Rate();
        writer.WriteLists([.. _pool.Best(room).Select(member => member.Order)]);
        writer.WriteLists([.. _pending.TakeLast(withOrders ? room : 0)]);
    }

    public void Read(BinaryReader reader)
    {
        _quota = reader.ReadDouble();
        _remainingAtStart = reader.ReadDouble();
        _workDone = reader.ReadDouble();
        _pool.Spread = reader.ReadDouble();
        foreach (var order in reader.ReadLists())
            _pool.Add(new EliteOrder(_shop, order));
        _pending.AddRange(reader.ReadLists());
        if (bestOrder() is not { } best)
            return;
        if (_pool.Members.Count + _pending.Count == 0)
            _pending.Add(best);
        else if (Progress > 0.5)
            Join(best, isNews: false);
    }

    public void Tell(BinaryWriter writer)
    {
        lock (_gate)
            writer.WriteLists([.. _pool.TakeNews(MostSharedOperations / _shop.Count).Select(member => member.Order)]);
    }

    public void Hear(BinaryReader reader)
    {
        foreach (var order in reader.ReadLists())
            Join(order, isNews: false);
    }

    /// <summary>
    /// Half of the children lie midway between their parents everywhere. The others follow one parent up to some time and then
    /// the other, which keeps what is good in each. Two members that are nearly the same have nothing between them, so their
    /// child heads for a new order instead.
    /// </summary>
    private int[] Child(EliteOrder from, EliteOrder guide, SeededRandom random)
    {
        var least = 4 + _shop.Count / 20;
        if (random.Next(2) == 0 && new EliteOrder(_shop, from.Spliced(guide.Order, random)) is var spliced
            && 2 * Math.Min(spliced.DistanceTo(from), spliced.DistanceTo(guide)) >= least)
        {
            return spliced.Order;
        }

        var distance = from.DistanceTo(guide) / 2;
        return distance >= least
            ? from.Towards(guide.Order, distance, random)
            : from.Towards(Dispatcher.Order(_shop, targetWindows(), random), least, random);
    }

    private void Join(int[] order, bool isNews)
    {
        int members;
        lock (_gate)
        {
            _pool.Add(new EliteOrder(_shop, order), isNews);
            Rate();
            _pool.Cull(Capacity, Apart * (1 - Progress));
            members = _pool.Members.Count;
        }

        _budget.Spend(_shop.Count / 16 + (long)members * _shop.Count / OperationsPerJoiningWork);
    }

    private void StartRound()
    {
        _remainingAtStart = Math.Max(1, _budget.RunWorkLeft);
        _quota = _quota == 0 ? FirstRound : _quota * RoundGrowth;

        // One long round does better than a shorter one and the stump of the next.
        var remaining = _remainingAtStart * _budget.Threads;
        if (_quota > FirstRound && remaining < 4 * RoundGrowth * _quota)
            _quota = Math.Max(_quota, 2 * remaining);
        _workDone = 0;
        _pool.Clear();
        if (bestOrder() is { } best)
            _pending.Add(best);
    }

    private void Rate()
    {
        var windows = targetWindows();
        foreach (var member in _pool.Members)
            member.Rate(_graph ??= new OrderGraph<long>(_shop), windows);
    }
}
