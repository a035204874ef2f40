using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Coordination;
using Solvers.JobShop.Algorithms.ShopSearch.Walks;
using Solvers.JobShop.Input;
using Solvers.JobShop.Model.Plants;

namespace Solvers.JobShop.Algorithms.ShopSearch.Operators;

/// <summary>
/// The search for J|r, lmin, res|Cmax and Lmax, the job shop with operators. <see cref="RelaxedTabuSearch"/> has most of the
/// turns while the resources hardly delay what it finds, and otherwise <see cref="SweepAnnealing"/> has.
/// </summary>
internal sealed class OperatorSearch : IScheduleSearch
{
    public const ShopFeatures Accepts =
        ShopFeatures.Resources | ShopFeatures.MinWaits | ShopFeatures.Releases | ShopFeatures.SkippedSteps;

    /// <summary>
    /// The tabu search's share of the turns falls from the first to the second as the delay grows to the third.
    /// </summary>
    private const double MostTabuShare = 0.9;
    private const double LeastTabuShare = 0.03;
    private const double BindingDelay = 0.6;

    private const double FirstRoundPerOperation = 200;

    /// <summary>
    /// Beyond this work for each pair of operations, another round from the heat gains more than slower cooling.
    /// </summary>
    private const double LongestRoundPerPair = 60;
    private const long BytesPerOperation = 300;

    private readonly RelaxedTabuSearch _tabu;
    private readonly AnnealingInRounds _sweeps;

    public OperatorSearch(PlantScoreboard board)
    {
        var (shop, scale, count) = (new OperatorShop(board.Plant), new CostScale(board.Plant), (double)board.Plant.Count);
        var firstRound = FirstRoundPerOperation * count;
        var rounds = new SearchRounds(board.Budget, firstRound, Math.Max(firstRound, LongestRoundPerPair * count * count));
        _tabu = new RelaxedTabuSearch(board, shop, scale);
        _sweeps = new AnnealingInRounds(board, rounds, random => new SweepAnnealing(shop, scale, random))
        {
            BytesPerThread = BytesPerOperation * board.Plant.Count,
        };
    }

    public long BytesPerThread => _tabu.BytesPerThread + _sweeps.BytesPerThread;

    private double TabuShare => double.Lerp(MostTabuShare, LeastTabuShare, Math.Clamp(_tabu.Delay / BindingDelay, 0, 1));

    public static bool Suits(Plant plant) => plant.Has(ShopFeatures.Resources) && OperatorShop.CanHold(plant);

    public ISearchThread Join(int member, SeededRandom random) =>
        new Turns(this, _tabu.Join(member, random), _sweeps.Join(member, random), random);

    public void Write(BinaryWriter writer, bool withSchedules)
    {
        _tabu.Write(writer, withSchedules);
        _sweeps.Write(writer, withSchedules);
    }

    public void Tell(BinaryWriter writer) => _tabu.Tell(writer);

    public void Hear(BinaryReader reader) => _tabu.Hear(reader);

    public void Read(BinaryReader reader)
    {
        _tabu.Read(reader);
        _sweeps.Read(reader);
    }

    private sealed class Turns(OperatorSearch search, ISearchThread tabu, ISearchThread sweeps, SeededRandom random)
        : ISearchThread
    {
        public long TakeTurn(long allowance) => (random.NextDouble() < search.TabuShare ? tabu : sweeps).TakeTurn(allowance);

        public void Pause()
        {
            tabu.Pause();
            sweeps.Pause();
        }
    }
}
