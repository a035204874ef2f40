using System.Text.RegularExpressions;

namespace Solvers.Benchmarks;

/// <summary>The command line's choices for one run of a suite.</summary>
/// <param name="DataFolder">The folder of benchmark files.</param>
/// <param name="Seconds">The time limit for each instance, if not the suite's own.</param>
/// <param name="Threads">The threads for us and for the peer alike.</param>
/// <param name="Only">Picks instances by name.</param>
/// <param name="WithPeer">Whether the peer runs too.</param>
internal sealed record SuiteSettings(string DataFolder, double? Seconds, int Threads, Regex? Only, bool WithPeer)
{
    public bool Includes(string name) => Only?.IsMatch(name) ?? true;

    public string PathOf(string relativePath) => Path.Combine(DataFolder, relativePath);
}

/// <summary>One table of the benchmark. The program finds every subclass by itself.</summary>
internal abstract class Suite
{
    public abstract string Name { get; }

    public abstract string Description { get; }

    public abstract void Run(SuiteSettings settings);
}
