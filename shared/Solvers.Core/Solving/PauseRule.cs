namespace Solvers.Core;

/// <summary>When a table that had to be loaded from its part may pause again.</summary>
internal static class PauseRule
{
    /// <summary>A table works this many times as long as its loading took, so that pauses cost a proof little.</summary>
    private const double WorkPerLoading = 6;

    /// <summary>Whether to hand back now. Idle workers wait no longer than the loading took.</summary>
    /// <param name="context">The call.</param>
    /// <param name="loading">The work of loading; 0 for a table that began in this slice.</param>
    /// <param name="since">The work since then.</param>
    public static bool ShouldPause(this SolveContext context, double loading, double since) =>
        since >= loading * (context.SplitInto > 1 ? 1 : WorkPerLoading) && context.Budget.ShouldYield;
}
