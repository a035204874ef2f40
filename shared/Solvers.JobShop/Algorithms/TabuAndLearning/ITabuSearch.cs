using Solvers.Core.Toolkit;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.TabuAndLearning;

/// <summary>A <see cref="TabuSearch{T}"/>, whatever it counts ticks in.</summary>
internal interface ITabuSearch
{
    int[] BestOrder { get; }

    long BestLateness { get; }

    /// <summary>The iterations since the best order was found. It is as large as can be once no move is left.</summary>
    long Stall { get; }

    /// <summary>The fastest search that is exact for windows within a horizon.</summary>
    static ITabuSearch For(Shop shop, long horizon, SeededRandom random) =>
        Ticks.FitDoubles(shop, horizon) ? new TabuSearch<double>(shop, random) : new TabuSearch<long>(shop, random);

    /// <summary>The memory that a search of a shop takes, with what it leaves for the garbage collector.</summary>
    static long BytesFor(Shop shop) => 300L * shop.Count + sizeof(long) * TabuList.EntriesFor(shop);

    void Start(ReadOnlySpan<int> order, Windows windows);

    /// <summary>Goes on from where it is, against other windows.</summary>
    void Retarget(Windows windows);

    /// <summary>Makes up to a number of moves, and returns how many it made.</summary>
    int Run(int iterations);
}
