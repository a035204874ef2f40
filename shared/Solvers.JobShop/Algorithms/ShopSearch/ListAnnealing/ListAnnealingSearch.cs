using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Coordination;
using Solvers.JobShop.Algorithms.ShopSearch.Dispatching;

namespace Solvers.JobShop.Algorithms.ShopSearch.ListAnnealing;

/// <summary>
/// The search for every combination of features: simulated annealing (Kirkpatrick, Gelatt and Vecchi, "Optimization by
/// simulated annealing", 1983) over a list of operations and a choice of machines. A round first tunes the dispatching rule,
/// which in a large shop gains more than any single move, and then cools from the best schedule.
/// </summary>
internal sealed class ListAnnealingSearch : IScheduleSearch
{
    private const double FirstRoundPerOperation = 400;

    public ListAnnealingSearch(PlantScoreboard board)
    {
        (Board, Scale, Rules) = (board, new CostScale(board.Plant), new RuleTuning(board.Plant));
        Rounds = new SearchRounds(board.Budget, FirstRoundPerOperation * board.Plant.Count);
        Paused = new PausedSchedules(board.Plant);
    }

    public PlantScoreboard Board { get; }

    public CostScale Scale { get; }

    public SearchRounds Rounds { get; }

    public RuleTuning Rules { get; }

    public PausedSchedules Paused { get; }

    public long BytesPerThread => 1000L * Board.Plant.Count + ResourceClaims.BytesFor(Board.Plant);

    public ISearchThread Join(int member, SeededRandom random) => new ListAnnealer(this, random);

    public void Tell(BinaryWriter writer) => Rules.Tell(writer);

    public void Hear(BinaryReader reader) => Rules.Hear(reader);

    public void Write(BinaryWriter writer, bool withSchedules)
    {
        Rounds.Write(writer);
        Rules.Write(writer);
        Paused.Write(writer, withSchedules);
    }

    public void Read(BinaryReader reader)
    {
        Rounds.Read(reader);
        Rules.Read(reader);
        Paused.Read(reader);
    }
}
