using Solvers.Contracts;

namespace Solvers.FarmSimulation;

/// <summary>What became of a run on a <see cref="SimulatedFarm"/>. All but the CPU time repeats exactly.</summary>
/// <param name="Seconds">The simulated time until the proof or the limit.</param>
/// <param name="IsProved">Whether the ledger was settled.</param>
/// <param name="Work">The counted work of all workers.</param>
/// <param name="Slices">The slices that began.</param>
/// <param name="BusyShare">The share of all workers' time that was spent in slices.</param>
/// <param name="Progress">The run's objective and bound after each change.</param>
/// <param name="CpuPerWork">
/// The microseconds of the solvers' threads for each unit of work. What a solver does without counting it, such as building its
/// model, raises this. Where it grows with the workers, the simulated time flatters them by that factor.
/// </param>
internal sealed record SimulatedRun(
    double Seconds, bool IsProved, long Work, int Slices, double BusyShare, IReadOnlyList<ProgressPoint> Progress,
    double CpuPerWork)
{
    /// <summary>The result, with the reports of the last slices, which arrive just after the limit.</summary>
    public ProgressPoint End => At(double.PositiveInfinity);

    /// <summary>What the run had stored at a time.</summary>
    public ProgressPoint At(double seconds) => Progress.LastOrDefault(point => point.Seconds <= seconds) ?? new(0, null, null);
}
