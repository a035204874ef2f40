using Solvers.Core;

namespace Solvers.JobShop.Algorithms.ShopSearch;

/// <summary>
/// Cuts a run into rounds that grow, for searches that cool down or converge. Early rounds give good schedules soon, and the
/// last takes most of the run and ends with it. Safe to share between threads.
/// </summary>
/// <param name="budget">The budget of the slice.</param>
/// <param name="firstRound">The work of the first round, over all threads.</param>
/// <param name="longestRound">Rounds stop growing here, for a search that gains more by starting afresh.</param>
internal sealed class SearchRounds(Budget budget, double firstRound, double longestRound = double.PositiveInfinity)
{
    private const double Growth = 6;

    /// <summary>A round takes all that is left once that is under so many times its length, so no stump follows it.</summary>
    private const double LastRoundStretch = 8;

    private readonly Lock _gate = new();
    private double _quota;
    private double _workDone;
    private double _remainingAtStart = 1;

    /// <summary>Counts the rounds from 1. It is 0 until work is first spent.</summary>
    public int Number { get; private set; }

    /// <summary>The work that the round is expected to take, over all threads.</summary>
    public double Length => Math.Min(_quota, _remainingAtStart * Threads);

    /// <summary>How much of the round is over, from 0 to 1. It ends with its quota of work or with the run.</summary>
    public double Progress => Math.Clamp(Math.Max(_workDone / _quota, 1 - Remaining / _remainingAtStart), 0, 1);

    /// <summary>A run without any limit is planned as if it lasted for years.</summary>
    private double Remaining => Math.Min(budget.RunWorkLeft, 1e15);

    /// <summary>Time passes for all threads at once, but a limit on work is shared between them.</summary>
    private int Threads => budget.Work < long.MaxValue && double.IsPositiveInfinity(budget.Seconds) ? 1 : budget.Threads;

    /// <summary>Counts work, and starts the next round if this one is over.</summary>
    public void Spend(long work)
    {
        lock (_gate)
        {
            _workDone += work;
            if (_workDone < _quota)
                return;
            _remainingAtStart = Math.Max(1, Remaining);
            _quota = Math.Min(longestRound, Number == 0 ? firstRound : _quota * Growth);

            // Counted work may run ahead of the clock, so the last round's quota is ample and the clock ends it.
            var remaining = _remainingAtStart * Threads;
            if (remaining < Math.Min(LastRoundStretch * _quota, 1.5 * longestRound))
                _quota = 4 * remaining;
            _workDone = 0;
            Number++;
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Number);
        writer.Write(_quota);
        writer.Write(_workDone);
        writer.Write(_remainingAtStart);
    }

    public void Read(BinaryReader reader)
    {
        Number = reader.ReadInt32();
        _quota = reader.ReadDouble();
        _workDone = reader.ReadDouble();
        _remainingAtStart = reader.ReadDouble();
    }
}
