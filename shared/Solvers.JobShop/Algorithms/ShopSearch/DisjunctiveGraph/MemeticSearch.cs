using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Coordination;
using Solvers.JobShop.Algorithms.ShopSearch.Dispatching;
using Solvers.JobShop.Model.Plants;

namespace Solvers.JobShop.Algorithms.ShopSearch.DisjunctiveGraph;

/// <summary>How a <see cref="MemeticSearch"/> spends a round.</summary>
/// <param name="MembersPerRoot">Its members, for each unit of the root of the round's work over the operations.</param>
/// <param name="Generations">The local searches for each member.</param>
internal sealed record Breeding(double MembersPerRoot, double Generations);

/// <summary>
/// A population of schedules that local searches start between and return to. A child runs each job at a blend of its two
/// parents' times, which keeps every order that they share. On a farm every worker holds a copy, which also takes the others'
/// results, so it is planned for them all.
/// </summary>
internal sealed class MemeticSearch : IScheduleSearch
{
    private const double FirstRound = 100_000;

    /// <summary>These keep the population within a part's size, and a split or a bulletin smaller still.</summary>
    private const int MostStoredOperations = 50_000;
    private const int MostSharedOperations = 8000;
    private const int MostMembers = 30;

    /// <summary>At first, members must be this share of their mean distance apart.</summary>
    private const double Apart = 0.5;

    /// <summary>Later in a round than this, a new start could no longer catch up with the members.</summary>
    private const double FillingShare = 0.3;

    private readonly Lock _gate = new();
    private readonly PlantScoreboard _board;
    private readonly Plant _plant;
    private readonly Func<SeededRandom, ILocalSearch> _newSearch;
    private readonly SearchRounds _rounds;
    private readonly double _typicalDuration;
    private readonly ElitePool<PlantSchedule> _pool;

    /// <summary>Schedules to search from before any others: the best, and searches that the end of a slice cut short.</summary>
    private readonly List<PlantSchedule> _pending = [];
    private int _round;

    public MemeticSearch(PlantScoreboard board, Func<SeededRandom, ILocalSearch> newSearch)
    {
        (_board, _plant, _newSearch) = (board, board.Plant, newSearch);
        _rounds = new SearchRounds(board.Budget, FirstRound);
        _pool = new ElitePool<PlantSchedule>(Distance, member => member.Objective);
        _typicalDuration = new CostScale(_plant).Duration;
    }

    public Breeding Breeding { get; init; } = new(MembersPerRoot: 1, Generations: 15);

    public long BytesPerThread => 1500L * _plant.Count + (4 << 20);

    private double RoundWork => _board.Workers * _rounds.Length;

    /// <summary>A local search of n operations needs some multiple of n² microseconds, and the rest goes into members.</summary>
    private int Capacity => (int)Math.Clamp(
        Math.Min(Breeding.MembersPerRoot * Math.Sqrt(RoundWork), MostStoredOperations) / _plant.Count, 2, MostMembers);

    public ISearchThread Join(int member, SeededRandom random) => new Breeder(this, _newSearch(random), random);

    public void Write(BinaryWriter writer, bool withSchedules)
    {
        var room = (withSchedules ? MostStoredOperations : MostSharedOperations) / _plant.Count;
        _rounds.Write(writer);
        writer.Write(_round);
        writer.Write(room > 0 ? _pool.Spread : 0);
        writer.WriteMany(_pool.Best(room), schedule => schedule.Write(writer));
        writer.WriteMany([.. _pending.Take(withSchedules ? room / 2 : 0)], (PlantSchedule schedule) => schedule.Write(writer));
    }

    public void Read(BinaryReader reader)
    {
        _rounds.Read(reader);
        (_round, _pool.Spread) = (reader.ReadInt32(), reader.ReadDouble());
        foreach (var member in ReadSchedules(reader))
            _pool.Add(member);
        _pending.AddRange(ReadSchedules(reader));
        if (_board.Best is { } best && _pool.Members.Concat(_pending).All(held => held.Objective > best.Objective))
            _pending.Add(best);
    }

    public void Tell(BinaryWriter writer)
    {
        lock (_gate)
            writer.WriteMany(_pool.TakeNews(MostSharedOperations / _plant.Count), schedule => schedule.Write(writer));
    }

    public void Hear(BinaryReader reader)
    {
        foreach (var member in ReadSchedules(reader))
            Add(member, isNews: false);
    }

    private PlantSchedule[] ReadSchedules(BinaryReader reader) => reader.ReadMany(() => PlantSchedule.Read(_plant, reader));

    /// <summary>Two members to blend, one schedule to go on from, or none while the population is filling.</summary>
    private (PlantSchedule? First, PlantSchedule? Second) NextParents(SeededRandom random)
    {
        lock (_gate)
        {
            if (_round != _rounds.Number)
            {
                _round = _rounds.Number;
                _pool.Clear();
                _pending.Clear();
                _pending.AddRange(_board.Best is { } best ? [best] : []);
            }

            if (_pending is [.., var last])
            {
                _pending.RemoveAt(_pending.Count - 1);
                return (last, null);
            }

            if (_pool.Members.Count < (_rounds.Progress < FillingShare ? Capacity : 2))
                return (null, null);
            return _pool.Parents(random);
        }
    }

    private void Add(PlantSchedule newcomer, bool isNews)
    {
        lock (_gate)
        {
            _pool.Add(newcomer, isNews);
            _pool.Cull(Capacity, Apart * (1 - _rounds.Progress));
        }
    }

    /// <summary>The differences of the starts, in typical durations, and one for each operation on another machine.</summary>
    private double Distance(PlantSchedule one, PlantSchedule other)
    {
        var (ticks, machines) = (0L, 0);
        for (var operation = 0; operation < one.Starts.Length; operation++)
        {
            ticks += Math.Abs(one.Starts[operation] - other.Starts[operation]);
            machines += one.Choices[operation] == other.Choices[operation] ? 0 : 1;
        }

        return ticks / _typicalDuration + machines;
    }

    private sealed class Breeder(MemeticSearch population, ILocalSearch search, SeededRandom random) : ISearchThread
    {
        private readonly Plant _plant = population._plant;
        private readonly int[] _order = new int[population._plant.Count];
        private readonly int[] _choices = new int[population._plant.Count];
        private readonly double[] _times = new double[population._plant.Count];
        private PlantDispatcher? _dispatcher;
        private bool _isUnderWay;

        public long TakeTurn(long allowance)
        {
            var work = _isUnderWay ? 0 : Begin();
            work += search.Run(allowance);
            _isUnderWay = !search.IsFinished;
            if (!_isUnderWay || population._board.Improves(search.BestObjective))
            {
                var best = search.Best();
                population._board.Submit(best);
                if (!_isUnderWay)
                    population.Add(best, isNews: true);
            }

            population._rounds.Spend(work);
            return work;
        }

        public void Pause()
        {
            lock (population._gate)
                population._pending.AddRange(_isUnderWay ? [search.Best()] : []);
        }

        private long Begin()
        {
            population._rounds.Spend(0);
            var (first, second) = population.NextParents(random);
            var work = population.RoundWork / population.Capacity / population.Breeding.Generations;
            if (first is null)
            {
                _dispatcher ??= new PlantDispatcher(_plant);
                var dispatching = _dispatcher.Run(DispatchRule.For(_plant).Mutate(random).Mutate(random));
                search.Start(_dispatcher.Order, _dispatcher.Choices, work, isFresh: true);
                return dispatching;
            }

            Blend(first, second ?? first);
            search.Start(_order, _choices, work, isFresh: false);
            return 1 + _plant.Count / 4;
        }

        private void Blend(PlantSchedule first, PlantSchedule second)
        {
            for (var job = 0; job < _plant.JobCount; job++)
            {
                var share = random.NextDouble();
                for (var operation = _plant.FirstOfJob[job]; operation < _plant.FirstOfJob[job + 1]; operation++)
                {
                    _order[operation] = operation;
                    _times[operation] = (1 - share) * first.Starts[operation] + share * second.Starts[operation];
                    _choices[operation] = (random.NextDouble() < share ? second : first).Choices[operation];
                }
            }

            Array.Sort(_times, _order);
        }
    }
}
