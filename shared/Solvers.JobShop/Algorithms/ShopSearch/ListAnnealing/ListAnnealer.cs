using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Coordination;
using Solvers.JobShop.Algorithms.ShopSearch.Dispatching;
using Solvers.JobShop.Model.Plants;

namespace Solvers.JobShop.Algorithms.ShopSearch.ListAnnealing;

/// <summary>One thread of a <see cref="ListAnnealingSearch"/>.</summary>
internal sealed class ListAnnealer : ISearchThread
{
    /// <summary>Temperatures, in typical costs of a move, at the start of a round with time enough and at its end.</summary>
    private const double Hottest = 1;
    private const double Coldest = 0.02;

    /// <summary>A round with less work than this for each operation starts cooler, since it could not undo the heat.</summary>
    private const double AmpleWork = 8_000;

    /// <summary>Rules are tried for at most this share of a round, and until so many in a row gain nothing.</summary>
    private const double TuningShare = 0.3;
    private const int TuningPatience = 60;

    /// <summary>Earlier in a round, to follow every gain of another worker would cool the walk too soon.</summary>
    private const double FollowingFrom = 0.6;

    /// <summary>A move may time so many operations before it must look good. One move in k may time k times as many.</summary>
    private const double Patience = 60;

    /// <summary>
    /// The price of broken rules moves by this factor in each turn, towards spending half of them on either side.
    /// </summary>
    private const double PriceStep = 1.2;
    private const double HighestPrice = 1e4;

    /// <summary>A list of n operations keeps its best schedule after one gain in n over this many, until it is sent.</summary>
    private const int OperationsCopiedFreely = 500;

    /// <summary>Nanoseconds, as measured, for the work that is counted.</summary>
    private const long StepsPerMove = 400;
    private const long StepsPerTiming = 55;
    private const long StepsPerSortedOperation = 250;

    private readonly ListAnnealingSearch _search;
    private readonly PlantScoreboard _board;
    private readonly Plant _plant;
    private readonly SeededRandom _random;
    private readonly ListSchedule _schedule;
    private readonly ListMoves _moves;
    private readonly int[] _bestChoices;
    private readonly long[] _bestStarts;
    private PlantDispatcher? _dispatcher;
    private double _bestObjective = double.PositiveInfinity;
    private PlantSchedule? _heard;
    private bool _isBestUnsent;
    private int _round = -1;
    private long _acceptedSinceSort;
    private long _otherSteps;
    private double _price = 3;

    public ListAnnealer(ListAnnealingSearch search, SeededRandom random)
    {
        (_search, _board, _plant, _random) = (search, search.Board, search.Board.Plant, random);
        _schedule = new ListSchedule(_plant, search.Scale);
        _moves = new ListMoves(_plant, search.Scale, _schedule, random);
        (_bestChoices, _bestStarts) = (new int[_plant.Count], new long[_plant.Count]);
        if (search.Paused.Resume() is not { } paused)
            return;
        _schedule.Load(paused);
        _round = search.Rounds.Number;
    }

    private long Steps => _otherSteps + StepsPerTiming * _schedule.Timings + _schedule.List.Shifts;

    public long TakeTurn(long allowance)
    {
        var (before, rounds) = (Steps, _search.Rounds);
        if (_round != rounds.Number && rounds.Progress < TuningShare && _search.Rules.Stall < TuningPatience)
        {
            do
                TryRule();
            while (Steps - before < allowance * WorkMeter.StepsPerUnit);
        }
        else
        {
            if (_round != rounds.Number)
                StartRound();
            else
                FollowOtherWorkers();
            Anneal(before + allowance * WorkMeter.StepsPerUnit);
        }

        SendBest();
        var work = 1 + (Steps - before) / WorkMeter.StepsPerUnit;
        rounds.Spend(work);
        return work;
    }

    public void Pause()
    {
        SendBest();
        if (_round == _search.Rounds.Number)
            _search.Paused.Leave(_schedule.ToSchedule());
    }

    private void TryRule()
    {
        var rule = _search.Rules.Draw(_random);
        Dispatch(rule);
        _search.Rules.Report(rule, _schedule.Energy.Violation, _schedule.Energy.Objective);
    }

    private void Dispatch(DispatchRule rule)
    {
        _dispatcher ??= new PlantDispatcher(_plant);
        _otherSteps += WorkMeter.StepsPerUnit * _dispatcher.Run(rule);
        _schedule.Load(_dispatcher);
        KeepIfBest();
    }

    private void StartRound()
    {
        _round = _search.Rounds.Number;
        if ((_board.Best ?? _board.Start) is { } best)
            _schedule.Load(best);
        else
            Dispatch(_search.Rules.Best);
        KeepIfBest();
    }

    /// <summary>Goes on from a walk on another worker that has just beaten all others at the same temperature.</summary>
    private void FollowOtherWorkers()
    {
        if (_board.Heard is not { } heard || heard == _heard || _search.Rounds.Progress < FollowingFrom)
            return;
        _heard = heard;
        _schedule.Load(heard);
        _otherSteps += StepsPerSortedOperation * _plant.Count;
    }

    private void Anneal(long untilSteps)
    {
        var (rounds, energy) = (_search.Rounds, _schedule.Energy);
        var hottest = Math.Clamp(Hottest * rounds.Length / _plant.Count / AmpleWork, Coldest, Hottest);
        var temperature = _search.Scale.Move * hottest * Math.Pow(Coldest / hottest, rounds.Progress);
        _price = Math.Clamp(energy.Violation > 0 ? _price * PriceStep : _price / PriceStep, 1, HighestPrice);
        energy.ViolationRate = _price * _search.Scale.Move / _search.Scale.Duration;
        while (Steps < untilSteps)
        {
            _otherSteps += StepsPerMove;
            var limit = energy.Value - temperature * Math.Log(1 - _random.NextDouble());
            if (!_moves.Propose())
            {
                _schedule.Undo();
            }
            else if (_schedule.TryCommit(limit, (long)(Patience / (1 - _random.NextDouble()))))
            {
                KeepIfBest();
                if (++_acceptedSinceSort > 16 + _plant.Count / 2)
                    Sort();
            }
        }
    }

    private void Sort()
    {
        _schedule.Load(_schedule.ToSchedule());
        (_acceptedSinceSort, _otherSteps) = (0, _otherSteps + StepsPerSortedOperation * _plant.Count);
        KeepIfBest();
    }

    private void KeepIfBest()
    {
        var energy = _schedule.Energy;
        if (energy.Violation > 0 || !(energy.Objective < _bestObjective) || !_board.Improves(energy.Objective))
            return;

        // In a large shop that is still falling fast, a copy after every gain would cost more than the moves.
        if (_isBestUnsent && _random.Next(_plant.Count / OperationsCopiedFreely) > 0)
            return;
        _schedule.List.Choices.CopyTo(_bestChoices, 0);
        for (var operation = 0; operation < _bestStarts.Length; operation++)
            _bestStarts[operation] = _schedule.Placements[operation].Start;
        (_bestObjective, _isBestUnsent, _otherSteps) = (energy.Objective, true, _otherSteps + _plant.Count);
    }

    private void SendBest()
    {
        if (_isBestUnsent)
            _board.Submit(new PlantSchedule(_plant, [.. _bestChoices], [.. _bestStarts]));
        _isBestUnsent = false;
    }
}
