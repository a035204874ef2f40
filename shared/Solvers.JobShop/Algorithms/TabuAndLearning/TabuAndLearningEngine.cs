using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Bounds;
using Solvers.JobShop.Algorithms.Coordination;
using Solvers.JobShop.Algorithms.Dispatching;
using Solvers.JobShop.Algorithms.Learning;
using Solvers.JobShop.Algorithms.Proving;

namespace Solvers.JobShop.Algorithms.TabuAndLearning;

/// <summary>The classic job shop's default: a population of tabu searches, and lazy clause generation within windows.</summary>
internal sealed class TabuAndLearningEngine(Scoreboard board) : IPortfolioEngine, IScheduleSearch
{
    /// <summary>Each round halves the range of levels to dispatch at, and more no longer change the order.</summary>
    private const int DispatchRounds = 5;

    /// <summary>Setting up a learning search for more pairs than this would not leave a time limit honoured.</summary>
    private const int MostPairs = 1_000_000;

    private readonly PathRelinkingPopulation _population =
        new(board.Problem.Shop, board, () => board.Target.Windows, () => board.BestOrder);

    public IProofBoard Board => board;

    public double Objective => board.Objective;

    public IScheduleSearch Search => this;

    /// <summary>Tabu search settles on a shop of n operations in some multiple of n² microseconds.</summary>
    public double SettlingWork => Math.Pow(board.Problem.Shop.Count, 2);

    public IBoundSearch? Relaxation => null;

    public long BytesPerProver =>
        Orderings.PairsOf(board.Problem.Shop) > MostPairs ? long.MaxValue : LazyClauseSearch.BytesFor(board.Problem.Shop);

    public long BytesPerThread => ITabuSearch.BytesFor(board.Problem.Shop);

    public IProofModel NewProofModel() => new WindowsProofModel(board, _population.Postpone);

    public void Prepare()
    {
        var problem = board.Problem;
        OneMachineBound.Raise(board, problem.WindowsAt);

        // Penalties weigh on the dispatching only through the windows, so it does best near the level that it reaches.
        var level = board.LowerBound;
        for (var round = 0; round < DispatchRounds && problem.IsPenalty && !board.IsSettled && !board.Budget.IsExhausted; round++)
        {
            board.Submit(Dispatcher.Order(problem.Shop, problem.WindowsAt(level)));
            level = LevelBisection.Between(level, Math.Min(board.Objective, problem.Ceiling));
        }
    }

    public void PublishIfDue() => board.PublishIfDue();

    public ISearchThread Join(int member, SeededRandom random) => new TabuImprover(board, _population, random);

    public void Write(BinaryWriter writer, bool withSchedules) => _population.Write(writer, withSchedules);

    public void Read(BinaryReader reader) => _population.Read(reader);

    public void Tell(BinaryWriter writer) => _population.Tell(writer);

    public void Hear(BinaryReader reader) => _population.Hear(reader);

    public void TellBest(BinaryWriter writer) => writer.WriteLists(board.TakeNews() is { } best ? [best] : []);

    public void HearBest(BinaryReader reader) => Array.ForEach(reader.ReadLists(), board.Hear);
}
