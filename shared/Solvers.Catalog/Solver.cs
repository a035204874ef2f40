using Solvers.Core;

namespace Solvers.Catalog;

/// <summary>Solves and checks instances of any family, in this process.</summary>
public static class Solver
{
    /// <summary>Solves until there is a proof, a limit comes, or the token is cancelled, and returns the best so far.</summary>
    /// <exception cref="InvalidInputException">The instance or the options have faults.</exception>
    public static SolveResult Solve(
        Instance instance,
        SolveOptions? options = null,
        Action<SolveProgress>? progress = null,
        CancellationToken cancellation = default) =>
        LocalSolver.Solve(Families.Named(instance.Problem), instance, options ?? new SolveOptions(), progress, cancellation);

    /// <summary>Says which algorithm <see cref="Solve"/> would run and why, without running it.</summary>
    /// <exception cref="InvalidInputException">The instance or the options have faults.</exception>
    public static SolvePlan Plan(Instance instance, SolveOptions? options = null) =>
        Families.Named(instance.Problem).Plan(instance, options ?? new SolveOptions());

    /// <summary>Recomputes the feasibility and cost of any schedule.</summary>
    /// <exception cref="InvalidInputException">The instance has faults.</exception>
    public static CheckReport Check(Instance instance, Schedule schedule)
    {
        var family = Families.Named(instance.Problem);
        var faults = new FaultList();
        family.Validate(instance, faults);
        faults.ThrowIfAny();
        return family.Check(instance, schedule);
    }
}
