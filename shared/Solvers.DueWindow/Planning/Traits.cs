using Solvers.DueWindow.Model;

namespace Solvers.DueWindow.Planning;

/// <summary>Something that an algorithm asks of the data.</summary>
/// <param name="Phrase">What it asks, worded to follow "needs" and "has".</param>
/// <param name="Holds">Whether an instance has it.</param>
internal sealed record Trait(string Phrase, Func<TickModel, bool> Holds);

/// <summary>The traits from which the special cases are recognised.</summary>
internal static class Traits
{
    public static Trait OneMachine { get; } = new("one machine", model => model.Machines == 1);

    public static Trait EqualSpeeds { get; } = new("equally fast machines", model => model.Speed[0] == model.Speed[^1]);

    public static Trait OpenStart { get; } = new(
        "a window whose start is to be chosen, at linear start and end costs if any",
        model => model.Start is null && model.StartCost.Source.IsLinear && model.EndCost.Source.IsLinear);

    public static Trait UnpricedStart { get; } = new(
        "a window whose start is to be chosen, with no start or end cost", model => model.Start is null && !model.StartIsPriced);

    public static Trait LinearWidth { get; } = new("a linear width cost", model => model.WidthCost.Source.IsLinear);

    public static Trait FreeWidth { get; } = new(
        "no limits on the width", model => model.MinWidth == 0 && model.MaxWidth >= model.Total);

    public static Trait FixedWidth { get; } = new("a fixed width (minWidth equal to maxWidth)", model => model.Widths == 1);

    public static Trait SameCosts { get; } = new("the same costs for all jobs", model =>
        IsUniform(model.Early) && IsUniform(model.Tardy));

    public static Trait LinearEarliness { get; } = new("linear earliness costs", model =>
        model.Early.All(cost => cost.Source.IsLinear));

    public static Trait LinearCosts { get; } = new(
        "linear earliness and tardiness costs", model =>
            LinearEarliness.Holds(model) && model.Tardy.All(cost => cost.Source.IsLinear));

    public static Trait FlatTardiness { get; } = new("fixed amounts as tardiness costs", model =>
        model.Tardy.All(cost => cost.Source.IsFlat));

    public static Trait FlatCosts { get; } = new(
        "fixed amounts as earliness and tardiness costs", model =>
            FlatTardiness.Holds(model) && model.Early.All(cost => cost.Source.IsFlat));

    public static Trait SymmetricCosts { get; } = new(
        "the same rate for each job's earliness and tardiness",
        model => model.Early.Zip(model.Tardy).All(pair => pair.First.Source.Rate == pair.Second.Source.Rate));

    public static Trait EqualDurations { get; } = new(
        "equal durations, of which the limits on the width are multiples", model => model.Total == model.Jobs);

    public static Trait AgreeableRatios { get; } = new(
        "agreeable ratios (cost / duration ranks the jobs alike for earliness and for tardiness)",
        model => IsAgreeable(model, Enumerable.Range(0, Math.Min(model.Jobs, 30))) && IsAgreeable(model));

    private static bool IsUniform(TickCost[] costs) => costs.All(cost => cost.Source.Equals(costs[0].Source));

    /// <summary>Compares all pairs of a few jobs, which refutes most large instances without a sort.</summary>
    private static bool IsAgreeable(TickModel model, IEnumerable<int> jobs) =>
        jobs.All(a => jobs.All(b => model.CompareRatios(model.Early, a, b) * model.CompareRatios(model.Tardy, a, b) >= 0));

    private static bool IsAgreeable(TickModel model)
    {
        var order = model.RatioOrder();
        return order.Zip(order.Skip(1)).All(pair => model.CompareRatios(model.Tardy, pair.First, pair.Second) >= 0);
    }
}
