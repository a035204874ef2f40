namespace Solvers.FarmSimulation;

/// <summary>
/// The clock of a simulation: the solvers that are running, and the events to come. An event happens once every solver has
/// reached its time, so the order of everything depends on counted work alone.
/// </summary>
/// <param name="threads">How many solvers really run at once. It changes no result.</param>
internal sealed class Timeline(int threads)
{
    /// <summary>
    /// Solvers run this long between two barriers, and so hear and are heard up to this late. It is short beside a handover, and
    /// long beside a switch of threads.
    /// </summary>
    private const double QuantumSeconds = 0.01;

    private readonly PriorityQueue<Action, (double Time, long Order)> _events = new();
    private readonly List<SimulatedSlice> _solving = [];
    private long _order;

    public Lockstep Lockstep { get; } = new(threads);

    /// <summary>The time of the latest event.</summary>
    public double Now { get; private set; }

    /// <summary>The slices whose solvers have not returned.</summary>
    public IReadOnlyList<SimulatedSlice> Solving => _solving;

    public void At(double time, Action happen) => _events.Enqueue(happen, (Math.Max(Now, time), _order++));

    public void Add(SimulatedSlice slice) => _solving.Add(slice);

    /// <summary>Lets the next event happen, or else runs the solvers that are behind it, and returns those.</summary>
    public List<SimulatedSlice> Advance()
    {
        var slowest = _solving.Count == 0 ? double.PositiveInfinity : _solving.Min(slice => slice.Now);
        if (_events.TryPeek(out _, out var next) && next.Time <= slowest)
        {
            Now = next.Time;
            _events.Dequeue()();
            return [];
        }

        // Rounding must not put the barrier at the slowest solver's own time, or nothing would move.
        var barrier = (Math.Floor(slowest / QuantumSeconds) + 1) * QuantumSeconds;
        return RunUntil(barrier > slowest ? barrier : barrier + QuantumSeconds);
    }

    /// <summary>Stops every solver, and returns them once they have returned.</summary>
    public List<SimulatedSlice> StopAll()
    {
        _solving.ForEach(slice => slice.Handle.Stop());
        return RunUntil(double.PositiveInfinity);
    }

    private List<SimulatedSlice> RunUntil(double barrier)
    {
        var behind = _solving.FindAll(slice => slice.Now < barrier);
        SimulatedSlice.Advance(Lockstep, behind, barrier);
        _solving.RemoveAll(slice => slice.HasReturned);
        return behind;
    }
}
