using System.CommandLine;
using System.Text.RegularExpressions;
using Solvers.Catalog;
using Solvers.Core;

namespace Solvers.Benchmarks;

/// <summary>The command line's choices for one run of a suite.</summary>
/// <param name="DataFolder">The folder of benchmark files.</param>
/// <param name="Seconds">The time limit for each instance, if not the suite's own.</param>
/// <param name="Threads">The threads for us and for the peer alike.</param>
/// <param name="Only">Picks instances by name.</param>
/// <param name="WithPeer">Whether the peer runs too.</param>
internal sealed record SuiteSettings(string DataFolder, double? Seconds, int Threads, Regex? Only, bool WithPeer)
{
    /// <summary>A limit of counted work, in place of our time limit.</summary>
    public long? Work { get; init; }

    public int? Seed { get; init; }

    public SolveFocus? Focus { get; init; }

    /// <summary>One instance in so many is taken from each set.</summary>
    public int Every { get; init; } = 1;

    /// <summary>How many random instances to make.</summary>
    public int? Count { get; init; }

    /// <summary>The paths of builds of the tool.</summary>
    public IReadOnlyList<string> Tools { get; init; } = [];

    /// <summary>Where a suite finds the values of its own <see cref="Suite.Options"/>.</summary>
    public ParseResult? CommandLine { get; init; }

    /// <summary>A JSON Lines file whose instances take the place of the seeded ones.</summary>
    public string? File { get; init; }

    /// <summary>The seed as a parameter of CP-SAT.</summary>
    public string PeerSeed => Seed is { } seed ? $"random_seed:{seed}" : "";

    public IEnumerable<T> Sample<T>(IEnumerable<T> instances) => instances.Where((_, index) => index % Every == 0);

    public SolveOptions OptionsFor(double seconds) =>
        new()
        {
            TimeLimit = Work is null ? Seconds ?? seconds : null,
            WorkLimit = Work,
            Threads = Threads,
            Seed = Seed ?? 0,
            Focus = Focus,
        };

    public bool Includes(string name) => Only?.IsMatch(name) ?? true;

    /// <summary>The chosen instances among a suite's seeded ones, or among those of its family in <see cref="File"/>.</summary>
    public IEnumerable<T> Instances<T>(IEnumerable<T> seeded)
        where T : Instance
    {
        var all = File is null
            ? seeded
            : InstanceFile.Load(File).Select((each, line) => each.Instance with { Name = each.Instance.Name ?? $"{line + 1}" });
        return all.OfType<T>().Where(instance => Includes(instance.Name!));
    }

    public string PathOf(string relativePath) => Path.Combine(DataFolder, relativePath);
}

/// <summary>One table of the benchmark. The program finds every subclass by itself.</summary>
internal abstract class Suite
{
    public abstract string Name { get; }

    public abstract string Description { get; }

    /// <summary>The options that only this suite has.</summary>
    public virtual IEnumerable<Option> Options => [];

    /// <summary>Whether it found a wrong answer, which makes the program fail.</summary>
    public bool HasFailed { get; protected set; }

    public abstract void Run(SuiteSettings settings);
}
