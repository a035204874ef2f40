namespace Solvers.Core;

/// <summary>When one job runs, or one operation in a job shop.</summary>
/// <param name="Id">The id of the job or operation.</param>
/// <param name="Machine">The machine's id, in families with several machines.</param>
/// <param name="Start">When it starts.</param>
/// <param name="End">When it ends.</param>
/// <param name="Resource">The resource it is given, in families with one.</param>
public readonly record struct ScheduleEntry(string Id, string? Machine, double Start, double End, double? Resource = null);

/// <summary>A stretch of time, such as the chosen due window.</summary>
public readonly record struct TimeWindow(double Start, double End);

/// <summary>Every decision of a solution: an entry for each job or operation, and the window where one is chosen.</summary>
public sealed record Schedule(IReadOnlyList<ScheduleEntry> Entries, TimeWindow? Window = null);

/// <summary>A schedule that passed its family's checker, with the objective that the checker computed.</summary>
public sealed record Solution(Schedule Schedule, double Objective);
