using Solvers.Core;
using Solvers.DueWindow.Model;

namespace Solvers.DueWindow.Algorithms.Running;

/// <summary>What a programme needs, known before it allocates anything.</summary>
/// <param name="Work">The units of work of all tasks together.</param>
/// <param name="Bytes">The memory of one thread.</param>
internal readonly record struct Demand(double Work, double Bytes)
{
    /// <summary>Fresh memory is cleared and mapped at about 2 GB a second, which outweighs a table of a few long rows.</summary>
    public const double BytesPerUnit = 2000;

    /// <summary>The work, with that of first touching the memory.</summary>
    public double FullWork => Work + Bytes / BytesPerUnit;

    public static Demand Endless => new(double.PositiveInfinity, double.PositiveInfinity);
}

/// <summary>How far a programme's demand can be trusted.</summary>
internal enum Sizing
{
    /// <summary>It is as quick as any first schedule, so it always runs.</summary>
    Direct,

    /// <summary>A dense table, whose size is known.</summary>
    Dense,

    /// <summary>A hash table, whose demand is a guess. It watches its own memory.</summary>
    Sparse,
}

/// <summary>
/// An algorithm that runs to an end, as independent tasks that between them cover some optimum. Each thread has its own
/// object, which may keep buffers from task to task.
/// </summary>
internal abstract class TaskedAlgorithm(TickContext context)
{
    public virtual Sizing Sizing => Sizing.Dense;

    public virtual long Tasks => 1;

    public abstract Demand Demand { get; }

    public WorkMeter Meter => field ??= Context.NewMeter();

    /// <summary>How finely the tasks are cut, where they can be. It is set before the tasks are first counted.</summary>
    public int Depth { get; set; }

    /// <summary>The share of a paused task that the next <see cref="Run"/> goes on with; null for a whole task.</summary>
    public byte[]? Checkpoint { get; set; }

    /// <summary>Whether the last task stopped halfway, because its slice was over. No other task may then be run.</summary>
    public bool IsPaused { get; protected set; }

    /// <summary>This thread's share of the memory.</summary>
    public double MemoryBytes { get; set; } = context.Budget.MemoryBytes;

    protected TickContext Context { get; } = context;

    protected TickModel Model { get; } = context.Model;

    /// <summary>
    /// Offers a task's best schedule, if it is a gain. Returns a bound on the task, or null if time or memory ran out. If the
    /// task <see cref="IsPaused"/>, the bound is on all that its <see cref="Checkpoints"/> leave out.
    /// </summary>
    public abstract double? Run(long task);

    /// <summary>What is left of the task that has just paused, in at least one share and at most so many.</summary>
    public virtual byte[][] Checkpoints(int shares) => throw new NotSupportedException("This algorithm never pauses in a task.");

    /// <summary>Offers a layout that is optimal, and returns its cost.</summary>
    protected double Conclude(BlockLayout layout)
    {
        Context.Offer(layout);
        return layout.Cost(Model);
    }
}
