using System.Runtime.ExceptionServices;
using Solvers.Contracts;
using Solvers.Core;
using Solvers.Slicing;

namespace Solvers.FarmSimulation;

/// <summary>
/// A solver on a thread of its own, whose clock is the work that it counts. It runs only during a <see cref="Lockstep"/> step,
/// and is read and told things only between steps.
/// </summary>
internal sealed class SimulatedSlice(Slice handle, double startedAt, double workPerSecond, Lockstep lockstep)
{
    /// <summary>As much as a main thread has, since solvers recurse. Only what is used takes memory.</summary>
    private const int StackBytes = 8 << 20;

    private readonly List<byte[]> _sent = [];
    private SolveContext _context = null!;
    private ExceptionDispatchInfo? _failure;
    private PartOutcome? _outcome;
    private double _runsUntil;

    public Slice Handle => handle;

    public SliceProgress Progress { get; private set; } = null!;

    public double StartedAt => startedAt;

    public long Work => _context.Budget.WorkDone;

    /// <summary>How far its own clock has come. That may be ahead of the farm's, since work is counted in lumps.</summary>
    public double Now => startedAt + Work / workPerSecond;

    public bool HasReturned { get; private set; }

    /// <summary>Known once it has returned.</summary>
    public double CpuSeconds { get; private set; }

    private Lockstep.Signal Turn { get; } = new();

    /// <summary>Lets slices run until their clocks pass a time, or they return.</summary>
    public static void Advance(Lockstep lockstep, List<SimulatedSlice> slices, double until)
    {
        slices.ForEach(slice => slice._runsUntil = until);
        lockstep.Step(slices.ConvertAll(slice => slice.Turn));
    }

    /// <summary>Readies the solver for its first step. It sees every limit as counted work, so no real time shapes it.</summary>
    public void Begin(
        SolveOptions options, SolvePlan plan, SliceLimits limits, Incumbent incumbent, Func<SolveContext, PartOutcome> solve)
    {
        var budget = new Budget
        {
            Work = Math.Min(limits.Work, AsWork(limits.Seconds)),
            SliceWork = Math.Min(limits.SliceWork, AsWork(limits.SliceSeconds)),
            LaterWork = limits.LaterSeconds * workPerSecond,
            MemoryBytes = options.MemoryLimit is { } megabytes ? (long)megabytes << 20 : Budget.DefaultMemoryBytes,
            Cancellation = handle.Stopped,
            Spent = WaitIfAhead,
        };
        _context = new SolveContext(options, plan.Algorithm, budget, incumbent)
        {
            Exchange = new Exchange(_sent.Add) { WorkPerSecond = workPerSecond },
        };
        handle.Attach(_context);
        Progress = new SliceProgress(handle, _context);
        new Thread(() => Solve(solve), StackBytes) { IsBackground = true, Name = "Simulated worker" }.Start();
    }

    /// <summary>The bulletins that it has sent since the last call.</summary>
    public byte[][] TakeSent()
    {
        byte[][] sent = [.. _sent];
        _sent.Clear();
        return sent;
    }

    /// <summary>The report that ends the slice, or the solver's exception.</summary>
    public SliceFindings LastReport()
    {
        _failure?.Throw();
        return Progress.Final() with { Stage = SliceStage.Solved, Outcome = _outcome };
    }

    private long AsWork(double seconds) => double.IsFinite(seconds) ? (long)Math.Ceiling(seconds * workPerSecond) : long.MaxValue;

    private void Solve(Func<SolveContext, PartOutcome> solve)
    {
        Turn.Wait();
        try
        {
            _outcome = solve(_context);
        }
        catch (Exception exception)
        {
            _failure = ExceptionDispatchInfo.Capture(exception);
        }

        CpuSeconds = ThreadClock.Seconds;
        HasReturned = true;
        lockstep.EndStep();
    }

    private void WaitIfAhead()
    {
        if (Now < _runsUntil)
            return;
        lockstep.EndStep();
        Turn.Wait();
    }
}
