namespace Solvers.Hosting;

/// <summary>
/// Keeps one run's handovers from queueing at its lock, which they take in turn. Without these rules, hundreds of idle workers
/// would make a short run slower than one worker does.
/// </summary>
internal static class Pacing
{
    private const int PartsAtOnce = 16;
    private const double PartsPerUsualSlice = 32;

    /// <summary>The most parts that a run is split into. The longer it has gone on, the more work is likely to be left.</summary>
    public static int MostParts(double runSeconds) => PartsAtOnce + (int)Math.Max(0, runSeconds);

    /// <summary>A slice of a run with so many parts. It stays well short of the end that loses unfinished work.</summary>
    public static double SliceSeconds(FarmSettings settings, int parts) => Math.Max(
        settings.SliceSeconds, Math.Min(settings.SliceSeconds * parts / PartsPerUsualSlice, settings.LongestSliceSeconds / 2));
}
