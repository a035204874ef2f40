using Solvers.Core;
using Solvers.Core.Toolkit;

namespace Solvers.DueWindow.Tests;

/// <summary>Seeded instances that suit an algorithm, rich in zeros, ties, decimals and steps.</summary>
internal sealed class RandomInstances(int seed, int mostJobs = 6, int longest = 6)
{
    private readonly SeededRandom _random = new(seed);

    /// <summary>The number of cases in a property test. Set DUE_WINDOW_CASES to a factor for a longer campaign.</summary>
    public static int Cases(int usual) =>
        usual * (int.TryParse(Environment.GetEnvironmentVariable("DUE_WINDOW_CASES"), out var factor) ? factor : 1);

    public DueWindowInstance For(string algorithm) => algorithm switch
    {
        "positional-weights" => Same(Rate(), Rate()) with { Window = Priced(Limits()) with { WidthCost = AnyCost() } },
        "cheapest-zone" => Own(Flat, Flat) with { Window = Priced(new()) },
        "knapsack-by-time" or "knapsack-by-value" or "knapsack-scheme" => Own(Flat, Flat) with { Window = FixedWidth() },
        "early-work-table" => Own(() => Rate(), Flat) with { Window = Priced(new()) },
        "weight-groups" => EqualDurations(3, symmetric: true),
        "slot-assignment" => EqualDurations(1, symmetric: false),
        "parallel-slot-assignment" => EqualDurations(3, symmetric: false),
        "zone-table" or "zone-scheme" => Agreeable() with { Window = new() { WidthCost = Rate() } },
        "straddled-zone-table" => Agreeable() with { Window = Priced(Limits()) },
        "v-shape-table" => Same(AnyCost(), AnyCost()) with { Window = AnyWindow() },
        "parallel-blocks" => Same(AnyCost(), AnyCost()) with { Window = AnyWindow(), Machines = Machines() },
        "parallel-zones" => Agreeable() with { Window = Limits() with { WidthCost = Rate() }, Machines = Machines() },
        _ => (_random.Next(
            3) switch
        { 0 => Own(AnyCost, AnyCost), 1 => Own(Affine, Affine), _ => Own(() => Rate(), () => Rate()) })
            with
        { Window = AnyWindow(), Machines = Machines() },
    };

    /// <summary>Convex costs, some with a fixed amount, on any machines and with any window.</summary>
    public DueWindowInstance Convex() => Own(ConvexCost, ConvexCost) with
    {
        Machines = Machines(),
        Window = AnyWindow() with { StartCost = Maybe(ConvexCost), EndCost = Maybe(ConvexCost), WidthCost = ConvexCost() },
    };

    private double Rate() => _random.Next(8) switch { 0 => 0, 1 => _random.Between(1, 60) / 10.0, _ => _random.Between(1, 9) };

    private Cost Flat() => Cost.Flat(Math.Round(3 * Rate(), 1));

    private Cost Affine() => Cost.Formula(Rate(), Rate());

    private Cost ConvexCost() =>
        _random.Next(8) switch { 0 => Flat(), 1 => Affine(), < 4 => Cost.Formula(0, Rate(), 2), _ => Rate() };

    private Cost Maybe(Func<Cost> cost) => _random.Next(2) == 0 ? Cost.Zero : cost();

    private Cost AnyCost()
    {
        var (first, second) =
            (new CostPoint(_random.Between(1, 6) / 2.0, Rate()), new CostPoint(_random.Between(1, 4), 3 * Rate()));
        return _random.Next(6) switch
        {
            0 => Flat(),
            1 => Affine(),
            2 => Cost.Formula(_random.Next(2) * Rate(), Rate(), _random.Between(1, 4) / 2.0),
            3 => Cost.Piecewise(first, new CostPoint(first.X + second.X, first.Y + second.Y)),
            _ => ConvexCost(),
        };
    }

    private double[] Durations()
    {
        var unit = _random.Next(8) switch { 0 => 0.5, 1 => 2, _ => 1 };
        return [.. Enumerable.Range(0, Math.Max(_random.Between(1, mostJobs), _random.Between(1, mostJobs)))
            .Select(_ => unit * _random.Between(1, longest))];
    }

    private IReadOnlyList<DueWindowMachine> Machines() => _random.Next(3) == 0
        ? [.. Enumerable.Range(0, _random.Between(2, 3)).Select(_ => new DueWindowMachine { Speed = _random.Between(1, 2) })]
        : DueWindowMachine.Identical(_random.Between(1, 3));

    private WindowTerms Limits()
    {
        var least = _random.Next(12) == 0 ? 5 * longest : _random.Next(2) * _random.Next(longest);
        return new WindowTerms { MinWidth = least, MaxWidth = _random.Next(5) == 0 ? null : least + _random.Next(longest) };
    }

    private WindowTerms Priced(WindowTerms window) =>
        window with { WidthCost = Rate(), StartCost = Maybe(() => Rate()), EndCost = Maybe(() => Rate()) };

    private WindowTerms FixedWidth()
    {
        var width = _random.Next(3 * longest) / 2.0;
        return Priced(new() { MinWidth = width, MaxWidth = width }) with { WidthCost = AnyCost() };
    }

    private WindowTerms AnyWindow() => Limits() with
    {
        Start = _random.Next(3) == 0 ? _random.Next(2 * longest) : null,
        StartCost = Maybe(AnyCost),
        EndCost = Maybe(() => Maybe(AnyCost)),
        WidthCost = AnyCost(),
    };

    private DueWindowInstance Same(Cost early, Cost tardy) =>
        Own(() => null, () => null) with { EarlinessCost = early, TardinessCost = tardy };

    private DueWindowInstance Own(Func<Cost?> early, Func<Cost?> tardy) => new()
    {
        Jobs =
        [
            .. Durations().Select(each => new DueWindowJob { Duration = each, EarlinessCost = early(), TardinessCost = tardy() }),
        ],
    };

    private DueWindowInstance Agreeable()
    {
        var durations = Durations();
        var (early, tardy) = (Ratios(), Ratios());
        DueWindowJob[] jobs = [.. durations.Select((duration, j) =>
            new DueWindowJob { Duration = duration, EarlinessCost = early[j] * duration, TardinessCost = tardy[j] * duration })];
        _random.Shuffle(jobs.AsSpan());
        return new DueWindowInstance { Jobs = jobs };

        double[] Ratios() => [.. durations.Select(_ => _random.Next(9) / 4.0).Order()];
    }

    private DueWindowInstance EqualDurations(int mostMachines, bool symmetric)
    {
        var (duration, least) = (_random.Between(1, 3), _random.Next(2) * _random.Next(mostJobs + 2));
        return new DueWindowInstance
        {
            Machines = DueWindowMachine.Identical(_random.Between(1, mostMachines)),
            Window = new()
            {
                MinWidth = least * duration,
                MaxWidth = _random.Next(4) == 0 ? null : (least + _random.Next(4)) * duration,
                WidthCost = Rate(),
            },
            Jobs = [.. Durations().Select(_ => Rate()).Select(rate =>
                new DueWindowJob { Duration = duration, EarlinessCost = rate, TardinessCost = symmetric ? rate : Rate() })],
        };
    }
}
