using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Coordination;
using Solvers.JobShop.Algorithms.TabuAndLearning;
using Solvers.JobShop.Model;
using Solvers.JobShop.Model.Plants;

namespace Solvers.JobShop.Algorithms.ShopSearch.Operators;

/// <summary>
/// The classic job shop's population of tabu searches, run as if there were no resources. A result that would beat the best
/// schedule is timed with them, and if they delay it, polished by a short and cool <see cref="SweepAnnealing"/>.
/// </summary>
internal sealed class RelaxedTabuSearch : IScheduleSearch
{
    /// <summary>The work for each operation that goes into polishing a result.</summary>
    private const long PolishWork = 100;
    private const long StepsPerWork = 1000;

    private readonly Lock _gate = new();
    private readonly PlantScoreboard _board;
    private readonly OperatorShop _operators;
    private readonly CostScale _scale;
    private readonly Shop _shop;
    private readonly Windows _windows;
    private readonly PathRelinkingPopulation _population;

    /// <summary>The least spans that it has reached, without the resources and with them.</summary>
    private long _relaxedSpan = Plant.Never;
    private long _realSpan = Plant.Never;

    public RelaxedTabuSearch(PlantScoreboard board, OperatorShop operators, CostScale scale)
    {
        (_board, _operators, _scale) = (board, operators, scale);
        (_shop, _windows) = Relax(operators);
        _population = new PathRelinkingPopulation(_shop, board, () => _windows, BestOrder);
    }

    public long BytesPerThread => ITabuSearch.BytesFor(_shop);

    /// <summary>By how many typical durations the resources lengthen its results. It is 0 until a search has ended.</summary>
    public double Delay => (_realSpan - _relaxedSpan) / _scale.Duration;

    public ISearchThread Join(int member, SeededRandom random) => new Improver(this, random);

    public void Write(BinaryWriter writer, bool withSchedules)
    {
        writer.Write(_relaxedSpan);
        writer.Write(_realSpan);
        _population.Write(writer, withSchedules);
    }

    public void Read(BinaryReader reader)
    {
        (_relaxedSpan, _realSpan) = (reader.ReadInt64(), reader.ReadInt64());
        _population.Read(reader);
    }

    public void Tell(BinaryWriter writer) => _population.Tell(writer);

    public void Hear(BinaryReader reader) => _population.Hear(reader);

    /// <summary>The classic shop, in which each least wait is one more operation, numbered after the others.</summary>
    private static (Shop Shop, Windows Windows) Relax(OperatorShop operators)
    {
        var (plant, operations) = (operators.Plant, operators.Forward);
        var waits = Array.FindAll(operations, operation => operation.Lag > 0);
        int[][] predecessors = [.. plant.Predecessors, .. waits.Select(wait => (int[])[wait.Operation])];
        foreach (var (index, wait) in waits.Index())
            predecessors[wait.Next] = [plant.Count + index];
        var shop = new Shop(
            [.. operations.Select(operation => (long)operation.Duration), .. waits.Select(wait => (long)wait.Lag)],
            [.. operations.Select(one => one.Duration > 0 ? one.Machine : Shop.NoMachine), .. waits.Select(_ => Shop.NoMachine)],
            predecessors);
        var windows = new Windows(
            [.. plant.Release, .. new long[waits.Length]],
            [.. operations.Select(operation => (long)operation.Tail), .. new long[waits.Length]]);
        return (shop, windows.AlongPrecedences(shop));
    }

    private int[]? BestOrder() => _board.Best is { } best
        ? _shop.OrderBy(one => one < best.Starts.Length ? best.Starts[one] : best.Ends[_shop.Predecessors[one][0]])
        : null;

    private void Record(long relaxedSpan, long realSpan)
    {
        lock (_gate)
            (_relaxedSpan, _realSpan) = (Math.Min(_relaxedSpan, relaxedSpan), Math.Min(_realSpan, realSpan));
    }

    private sealed class Improver(RelaxedTabuSearch search, SeededRandom random) : ISearchThread
    {
        private readonly ITabuSearch _tabu = ITabuSearch.For(search._shop, search._windows.Extent, random);
        private readonly SweepAnnealing _sweeps = new(search._operators, search._scale, random);
        private readonly PathRelinkingPopulation _population = search._population;
        private readonly long _polishSteps = PolishWork * StepsPerWork * search._shop.Count;
        private bool _isUnderWay;
        private long _polishStepsLeft;

        /// <summary>The spans of the order that was last timed, without the resources and with them.</summary>
        private long _relaxedSpan;
        private long _realSpan;

        public long TakeTurn(long allowance)
        {
            var before = _sweeps.Steps;
            var work = _polishStepsLeft > 0 ? Polish(allowance) : Search(allowance);
            if (!_isUnderWay && _polishStepsLeft <= 0 && _relaxedSpan < Plant.Never)
                search.Record(_relaxedSpan, _realSpan);
            return work + (_sweeps.Steps - before) / StepsPerWork;
        }

        public void Pause()
        {
            if (_isUnderWay)
                _population.Postpone([.. _tabu.BestOrder]);
        }

        private long Search(long allowance)
        {
            var count = search._shop.Count;
            long work = 1 + count / 16;
            if (!_isUnderWay)
            {
                _tabu.Start(_population.NextStart(random), search._windows);
                (_relaxedSpan, work) = (Plant.Never, work + count);
            }

            var iterations = _tabu.Run((int)Math.Clamp(allowance / _population.WorkPerIteration, 4, 4 + 4 * count));
            work += (long)(iterations * _population.WorkPerIteration);
            _population.Spend(work);
            var bestSpan = search._board.Best is { } best ? search._operators.SpanOf(best) : Plant.Never;
            if (_tabu.BestLateness < Math.Min(_relaxedSpan, bestSpan))
            {
                _sweeps.LoadRelaxed(_tabu.BestOrder);
                (_relaxedSpan, _realSpan) = (_tabu.BestLateness, Plant.Never);
                Submit();
            }

            _isUnderWay = _tabu.Stall < _population.Patience;
            if (_isUnderWay)
                return work;
            _population.Add([.. _tabu.BestOrder]);
            _polishStepsLeft = _relaxedSpan < Math.Min(_realSpan, bestSpan) ? _polishSteps : 0;
            return work;
        }

        private long Polish(long allowance)
        {
            var before = _sweeps.Steps;
            _sweeps.Polish(before + allowance * StepsPerWork, progress: 1 - (double)_polishStepsLeft / _polishSteps);
            Submit();
            _polishStepsLeft = _realSpan <= _relaxedSpan ? 0 : _polishStepsLeft - (_sweeps.Steps - before);
            return 1;
        }

        private void Submit()
        {
            if (_sweeps.TakeBest() is not { } schedule)
                return;
            _realSpan = Math.Min(_realSpan, search._operators.SpanOf(schedule));
            search._board.Submit(schedule);
        }
    }
}
