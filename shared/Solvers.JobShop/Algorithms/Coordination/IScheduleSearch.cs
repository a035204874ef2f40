using Solvers.Core.Toolkit;

namespace Solvers.JobShop.Algorithms.Coordination;

/// <summary>A search for better schedules, with whatever its threads share. It submits what it finds to its scoreboard.</summary>
internal interface IScheduleSearch
{
    /// <summary>The memory that each of its threads takes.</summary>
    long BytesPerThread { get; }

    /// <summary>One thread's share of the search. It is called on that thread, once in a slice.</summary>
    ISearchThread Join(int member, SeededRandom random);

    /// <summary>
    /// Writes what the next slice goes on from, in well under 400 kB. Without schedules it is a start for another worker,
    /// which has the run's best schedule and at most a few more.
    /// </summary>
    void Write(BinaryWriter writer, bool withSchedules);

    void Read(BinaryReader reader);

    /// <summary>
    /// Writes its new elite schedules for a bulletin, while its threads run. One without a population needs only the best.
    /// </summary>
    void Tell(BinaryWriter writer)
    {
    }

    /// <summary>Reads what the same search on another worker has told.</summary>
    void Hear(BinaryReader reader)
    {
    }
}

/// <summary>One thread of an <see cref="IScheduleSearch"/>.</summary>
internal interface ISearchThread
{
    /// <summary>Searches for about so much work, and returns the work done, at least 1. The caller charges the budget.</summary>
    long TakeTurn(long allowance);

    /// <summary>Submits what it still holds, and leaves its state with the search for the next slice.</summary>
    void Pause();
}
