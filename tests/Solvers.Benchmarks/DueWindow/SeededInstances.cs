using System.Globalization;
using System.Text.RegularExpressions;
using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.DueWindow;

namespace Solvers.Benchmarks.DueWindow;

/// <summary>Random instances of each special case, the same on every run.</summary>
internal static partial class SeededInstances
{
    public static DueWindowInstance SameLinear(int jobs) => Build(jobs, 100, (_, job) => job)
        with
    { EarlinessCost = 2, TardinessCost = 3, Window = new() { WidthCost = Cost.Formula(0, 0.02, 2), StartCost = 1 } };

    public static DueWindowInstance SameCurved(int jobs, int longest, int machines, double? maxWidth = null) =>
        Build(jobs, longest, (_, job) => job) with
        {
            Machines = DueWindowMachine.Identical(machines),
            EarlinessCost = Cost.Formula(0, 1, 1.5),
            TardinessCost = Cost.Formula(20, 3),
            Window = new() { MaxWidth = maxWidth, WidthCost = jobs / 2.0 },
        };

    public static DueWindowInstance SymmetricUnits(int jobs) =>
        Build(jobs, 1, (random, job) => Weighted(job, random.Between(1, 1000), 1, 1))
        with
        { Machines = DueWindowMachine.Identical(8), Window = new() { WidthCost = 10.0 * jobs } };

    public static DueWindowInstance Units(int jobs, int machines) =>
        Build(jobs, 1, (random, job) =>
            job with { EarlinessCost = random.Between(1, 100), TardinessCost = random.Between(1, 100) })
        with
        { Machines = DueWindowMachine.Identical(machines), Window = new() { MaxWidth = jobs / 20, WidthCost = 10.0 * jobs } };

    public static DueWindowInstance Flat(int jobs, int dearest, double? width) =>
        Build(jobs, 100, (random, job) => job
            with
        { EarlinessCost = Cost.Flat(random.Between(1, dearest)), TardinessCost = Cost.Flat(random.Between(1, dearest)) })
        with
        { Window = new() { MinWidth = width ?? 0, MaxWidth = width, WidthCost = 5, EndCost = 1 } };

    /// <summary>
    /// The costs are dear enough that most early work is worth trying, which makes the table as large as it gets.
    /// </summary>
    public static DueWindowInstance FlatTardiness(int jobs) =>
        Build(jobs, 100, (random, job) =>
            job with { EarlinessCost = random.Between(1, 10), TardinessCost = Cost.Flat(random.Between(1, 1000 * jobs)) })
        with
        { Window = new() { WidthCost = 20.0 * jobs, EndCost = 1 } };

    public static DueWindowInstance Agreeable(int jobs, int longest, int machines, double? maxWidth) =>
        Build(jobs, longest, (random, job) => Weighted(job, random.Between(1, 9), 2, 3))
        with
        { Machines = DueWindowMachine.Identical(machines), Window = new() { MaxWidth = maxWidth, WidthCost = jobs } };

    public static DueWindowInstance Linear(int jobs, int machines) =>
        Build(jobs, 20, (random, job) =>
            job with { EarlinessCost = random.Between(1, 10), TardinessCost = random.Between(1, 15) })
        with
        { Machines = DueWindowMachine.Identical(machines), Window = new() { MaxWidth = 2 * jobs / machines, WidthCost = jobs } };

    public static DueWindowInstance Mixed(int jobs, int machines, int seed = 1) => Build(jobs, 20, (random, job) => job with
    {
        EarlinessCost = Cost.Formula(0, random.Between(1, 10), random.Between(2, 3) / 2.0),
        TardinessCost = Cost.Formula(random.Between(0, 100), random.Between(1, 15), random.Between(1, 3) / 2.0),
    }, seed) with
    { Machines = DueWindowMachine.Identical(machines), Window = new() { MaxWidth = 2 * jobs / machines, WidthCost = 2 * jobs } };

    /// <summary>Linear costs that are the <c>same</c> for all jobs, <c>agreeable</c> or <c>free</c>.</summary>
    public static DueWindowInstance OfKind(string kind, int jobs, int machines, int seed) => Build(
        jobs,
        longest: machines == 1 ? 20 : 10,
        (random, job) => kind switch
        {
            "same" => Weighted(job, 1, 2, 3),
            "agreeable" => Weighted(job, random.Between(1, 9), 2, 3),
            _ => job with { EarlinessCost = random.Between(1, 10), TardinessCost = random.Between(1, 15) },
        },
        seed) with
    {
        Name = $"window-{kind}-{jobs}x{machines}#{seed}",
        Machines = DueWindowMachine.Identical(machines),
        Window = new()
        {
            MinWidth = machines == 1 ? jobs / 2 : jobs / machines / 4,
            MaxWidth = machines == 1 ? 2 * jobs : jobs / machines,
            WidthCost = kind == "same" ? jobs / 3 : jobs,
        },
    };

    /// <summary>The instance that <see cref="OfKind"/> gives such a name, or null if the name is of another form.</summary>
    public static DueWindowInstance? Named(string name)
    {
        var match = KindName().Match(name);
        int Number(string field) => int.Parse(match.Groups[field].Value, CultureInfo.InvariantCulture);
        return match.Success ? OfKind(match.Groups["kind"].Value, Number("jobs"), Number("machines"), Number("seed")) : null;
    }

    [GeneratedRegex(@"^window-(?<kind>same|agreeable|free)-(?<jobs>\d+)x(?<machines>\d+)#(?<seed>\d+)$")]
    private static partial Regex KindName();

    private static DueWindowJob Weighted(DueWindowJob job, int weight, int early, int tardy) =>
        job with { EarlinessCost = early * weight, TardinessCost = tardy * weight };

    private static DueWindowInstance Build(
        int jobs, int longest, Func<SeededRandom, DueWindowJob, DueWindowJob> price, int seed = 1)
    {
        var random = new SeededRandom(seed);
        DueWindowJob Next() => price(random, new DueWindowJob { Duration = random.Between(1, longest) });
        return new() { Jobs = [.. Enumerable.Range(0, jobs).Select(_ => Next())] };
    }
}
