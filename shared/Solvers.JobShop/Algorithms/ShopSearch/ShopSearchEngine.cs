using Solvers.Core;
using Solvers.JobShop.Algorithms.Coordination;
using Solvers.JobShop.Algorithms.Proving;
using Solvers.JobShop.Algorithms.ShopSearch.Dispatching;
using Solvers.JobShop.Algorithms.ShopSearch.JobInsertion;
using Solvers.JobShop.Algorithms.ShopSearch.Lagrangian;
using Solvers.JobShop.Algorithms.ShopSearch.ListAnnealing;
using Solvers.JobShop.Algorithms.ShopSearch.Proof;
using Solvers.JobShop.Algorithms.ShopSearch.Replanning;
using Solvers.JobShop.Algorithms.ShopSearch.Sublimation;
using Solvers.JobShop.Input;
using Solvers.JobShop.Model.Plants;

namespace Solvers.JobShop.Algorithms.ShopSearch;

/// <summary>The algorithm for real shops: a dispatched start, the search that suits the shop, and a proof or a bound.</summary>
internal sealed class ShopSearchEngine(PlantScoreboard board) : IPortfolioEngine
{
    private readonly Lazy<PlantEncoding> _encoding = new(() => new PlantEncoding(board.Plant));

    public static AlgorithmInfo Algorithm { get; } = new(
        "shop-search",
        "FJ|r,deadline,prec,sij,brkdwn,lmin,lmax,res,fix|any",
        "The default for real shops: a choice of machines, set-ups, shifts, waits, shared resources, fixed starts and sums. "
        + "A local search that suits the shop finds schedules, while a search that learns from its failures proves small "
        + "shops and a relaxation bounds large ones.");

    public IProofBoard Board => board;

    public double Objective => board.Objective;

    public IScheduleSearch Search { get; } = SearchMethods.For(board.Plant).Create(board);

    public double SettlingWork => 4 * Math.Pow(board.Plant.Count, 2);

    public IBoundSearch? Relaxation =>
        SuccessiveSublimation.Suits(board.Plant) ? new SuccessiveSublimation(board)
        : LagrangianBound.Suits(board.Plant) ? new LagrangianBound(board)
        : null;

    public long BytesPerProver => PlantProofModel.BytesFor(board.Plant);

    /// <summary>Why this algorithm runs on a shop with features that the classic ones refuse, and with which search.</summary>
    public static string Explain(JobShopInstance instance, ShopFeatures features)
    {
        var plant = PlantBuilder.Build(instance);
        var why = $"Chose {Algorithm.Name} because the shop has {ShopWording.Of(features)}.";
        return ImpossibleOperation(plant) is null
            ? $"{why} {SearchMethods.For(plant).Description} looks for schedules, while another search works on the bound."
            : why;
    }

    public static PartOutcome Solve(JobShopInstance instance, Part part, SolveContext context)
    {
        var plant = PlantBuilder.Build(instance);
        if (ImpossibleOperation(plant) is { } infeasibility)
            return PartOutcome.Infeasible(infeasibility.Reason, infeasibility.Conflict);
        var board = new PlantScoreboard(plant, context);
        var outcome = Portfolio.Solve(new ShopSearchEngine(board), part, context);
        board.Publish();
        return part.LowerBound is not null && outcome.Open.Count == 0 && double.IsPositiveInfinity(outcome.ClosedBound)
            ? outcome with { Infeasibility = new PlantConflict(plant, context.Budget).Explain() }
            : outcome;
    }

    public IProofModel NewProofModel() => new PlantProofModel(board, _encoding);

    public void Prepare()
    {
        var plant = board.Plant;
        board.RaiseBound(RoutingBound.Of(plant));
        if (plant.Planned is not null && new PlanRestorer(plant).Pushed() is { } pushed)
            board.Submit(pushed);
        var (dispatcher, schedule) = (new PlantDispatcher(plant), new ListSchedule(plant, new CostScale(plant)));
        board.Budget.Spend(dispatcher.Run(DispatchRule.For(plant)));
        schedule.Load(dispatcher);
        if (schedule.Energy.Violation == 0)
            board.Submit(schedule.ToSchedule());

        // The list keeps a longest wait only by delaying all that follows, which insertion often beats.
        if (schedule.Energy.Violation > 0 || plant.Has(ShopFeatures.MaxWaits))
            InsertionStart.Submit(board, dispatcher.Order, dispatcher.Choices);
        if (double.IsPositiveInfinity(board.Objective) && PlantConflict.IsOverloaded(plant, PlantWaivers.None))
            board.RaiseBound(double.PositiveInfinity);
    }

    public void PublishIfDue() => board.PublishIfDue();

    public void TellBest(BinaryWriter writer) =>
        writer.WriteMany(board.TakeNews() is { } best ? [best] : [], (PlantSchedule schedule) => schedule.Write(writer));

    public void HearBest(BinaryReader reader) =>
        Array.ForEach(reader.ReadMany(() => PlantSchedule.Read(board.Plant, reader)), board.Hear);

    private static Infeasibility? ImpossibleOperation(Plant plant)
    {
        var operation = Array.FindIndex(plant.Options, options => options.Length == 0);
        if (operation < 0)
            return null;
        var name = Wording.Quote(plant.Ids[operation]);
        foreach (var (resource, amount) in plant.Uses[operation])
        {
            if (plant.Resources[resource] is var (id, capacity) && amount > capacity)
                return new($"{name} uses {amount} of {Wording.Quote(id)}, whose capacity is {capacity}.", [plant.Ids[operation]]);
        }

        return new($"{name} may not pause, and no machine that can run it is ever open for that long.", [plant.Ids[operation]]);
    }
}
