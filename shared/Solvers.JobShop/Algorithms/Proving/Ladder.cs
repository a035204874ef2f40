using Solvers.Core;

namespace Solvers.JobShop.Algorithms.Proving;

/// <summary>
/// Chooses the levels of a <see cref="DestructiveLowerBound"/>'s rungs. The work to refute a level grows about exponentially with
/// it, so the ladder learns the <i>step</i> over which that work grows fourfold, and climbs by one step at a time. A rung's level
/// may fall but never rise. Only speed rests on these choices. Its owner guards it.
/// </summary>
internal sealed class Ladder(IProofBoard board)
{
    /// <summary>The growth of the work over one step. All rungs before one together cost a third of it.</summary>
    private const double Growth = 4;

    /// <summary>The work of a rung that propagation alone refutes.</summary>
    private const double FreeWork = 1000;

    /// <summary>A rung of less work says little of the next, and none is given up before a few times as much.</summary>
    private const double TellingWork = 40_000;

    /// <summary>A rung is given up for a lower one after so many times the work that was expected.</summary>
    private const double Overrun = 8;

    /// <summary>The first step covers this share of the gap, since low levels are refuted almost at once.</summary>
    private const double FirstStepShare = 0.25;

    /// <summary>
    /// Until a rung is telling, a step covers at most this share of the gap. The limit shrinks more slowly than the gap does, so
    /// an easy proof reaches the top after four rungs.
    /// </summary>
    private const double BlindStepShare = 0.33;
    private const double LeastBlindStretch = 0.8;

    /// <summary>One rung is a noisy guide, so the step so far counts as much as a measurement over so many steps.</summary>
    private const double StepMemory = 0.6;

    /// <summary>The top rung comes next from so many steps away, or from further if the rungs tell that there is time.</summary>
    private const double StepsToTop = 1.5;
    private const double StepsToTopInTime = 2.5;

    /// <summary>
    /// Work on the top rung is wasted if it is given up, so it gets longer, within these shares of the time left.
    /// </summary>
    private const double LeastTopShare = 0.05;
    private const double MostTopShare = 0.3;

    /// <summary>
    /// A rung that the time limit cuts short proves nothing, so the last is sized to this share of the time left.
    /// </summary>
    private const double LastRungShare = 0.6;

    /// <summary>With time for fewer steps than this, the next rung is the last.</summary>
    private const double StepsToLast = 1.7;

    /// <summary>
    /// With only this share of a rung's work left to the run, it is lowered, and again whenever the time left has halved. What it
    /// has learnt still holds, so it mostly ends in time. The top rung holds out for longer, since it would be a proof.
    /// </summary>
    private const double RescueShare = 0.3;
    private const double TopRescueShare = 0.06;

    private double _step;
    private double _work;

    /// <summary>The work of refuting the level just under the bound.</summary>
    private double _lastWork = FreeWork;

    /// <summary>
    /// The most that one worker has spent on a rung. After a split, the next rung is planned to take longer than that again.
    /// </summary>
    private double _peakWork;

    /// <summary>The work before the rung was last lowered. If there was any, the rung measures nothing.</summary>
    private double _workAtLowering;
    private double _leftAtRescue = double.PositiveInfinity;

    public double Level { get; private set; }

    /// <summary>The work of this rung so far. It may be read without the guard.</summary>
    public double Work => Volatile.Read(ref _work);

    /// <summary>The same, or that of the rung before if it was more.</summary>
    public double RungWork => Math.Max(Work, Volatile.Read(ref _lastWork));

    private bool IsTelling => _peakWork > TellingWork;

    private double WorkLeft => board.Budget.RunWorkLeft * board.Budget.Threads;

    /// <summary>A hopeful guess at the work that the top rung still needs: better schedules will bring it nearer.</summary>
    public double WorkToTop(double bound)
    {
        // On a grid, even the smallest step raises the bound by a whole tick.
        var step = Math.Max(_step, board.BoundAbove(bound) - bound);
        var stepsLeft = _step > 0 && board.Level > Level ? (board.Level - Level) / step : 0;
        return RungWork * Math.Pow(Growth, stepsLeft) - _work * (1 - 1 / Growth);
    }

    public void StartRung(double bound)
    {
        var gap = Math.Max(0, board.Level - bound);
        if (!(_step > 0 && double.IsFinite(_step)))
            _step = gap * FirstStepShare;
        var inTime = Math.Max(0, Math.Log(LastRungShare * WorkLeft / _lastWork, Growth));
        var spare = IsTelling ? Math.Max(0, Math.Log(_peakWork / _lastWork, Growth)) : 0;
        var toTop = Math.Clamp(inTime, StepsToTop, IsTelling ? spare + StepsToTopInTime : StepsToTop);
        var steps = inTime < spare + StepsToLast ? inTime : spare + 1;
        Level = gap <= toTop * _step ? board.Level : Math.Min(board.Level, bound + steps * _step);
        (_work, _workAtLowering) = (0, 0);
    }

    /// <summary>Follows the level under the best schedule down.</summary>
    public void FollowBoard() => Level = Math.Min(Level, board.Level);

    /// <summary>Counts work on the rung, and lowers it if it is far harder than expected, or time runs out.</summary>
    /// <param name="work">The work.</param>
    /// <param name="bound">The part's bound.</param>
    /// <param name="isShared">Whether other workers will take over some of a top rung that turns out hard.</param>
    public void Spend(long work, double bound, bool isShared)
    {
        _work += work;
        var (rise, isTop, left) = (Math.Max(0, Level - bound), Level >= board.Level, WorkLeft);
        if (!double.IsFinite(rise))
            return;
        var allowed = Math.Max(Overrun * Math.Max(TellingWork, Expected(rise)), _workAtLowering / 2);
        if (isTop)
            allowed = Math.Max(allowed, Math.Clamp(2 * allowed, LeastTopShare * left, MostTopShare * left));
        if (_work - _workAtLowering > allowed && !(isTop && isShared))
        {
            Measure(rise);
            LowerBy(Math.Max(rise / 2, rise - _step));
        }
        else if (left < Math.Min(_leftAtRescue / 2, (isTop ? TopRescueShare : RescueShare) * _work))
        {
            _leftAtRescue = left;
            LowerBy(Math.Min(rise / 2, _step * (isTop ? 1 : 0.5)));
        }
    }

    /// <summary>Lowers the rung halfway to the bound.</summary>
    public void Bisect(double bound)
    {
        FollowBoard();
        _step = double.IsFinite(Level) ? Math.Max(0, Level - bound) / 2 : 0;
        LowerBy(_step);
    }

    /// <summary>Learns from a rung that has been refuted, before the bound rises.</summary>
    public void EndRung(double bound)
    {
        var (rise, stepBefore) = (Math.Max(0, board.BoundAbove(Level) - bound), _step);
        if (!double.IsFinite(rise))
            return;
        if (_workAtLowering == 0)
            Measure(rise);

        // A rung that was lowered would have cost between what it took after that and what it took in all.
        _lastWork = Math.Max(FreeWork, Math.Sqrt(_work * Math.Max(FreeWork, _work - _workAtLowering)));
        _peakWork = Math.Max(_peakWork, _lastWork);
        if (!IsTelling)
            _step = Math.Min(_step, Math.Max(BlindStepShare * (board.Level - Level), LeastBlindStretch * stepBefore));
    }

    /// <summary>Writes the ladder of one of several owners, who each have about an equal share of the work.</summary>
    public void Write(BinaryWriter writer, int owners)
    {
        foreach (var number in (double[])[Level, _step, _work / owners, Math.Max(FreeWork, _lastWork / owners)])
            writer.Write(number);
        writer.Write(_workAtLowering / owners);
        writer.Write(owners > 1 ? Math.Max(_peakWork, _work) : _peakWork);
    }

    public void Read(PartReader reader)
    {
        Level = reader.ReadDouble();
        _step = reader.ReadDouble();
        _work = reader.ReadDouble();
        _lastWork = reader.ReadDouble();
        _workAtLowering = reader.Version < 2 ? 0 : reader.ReadDouble();
        _peakWork = reader.Version < 2 ? _lastWork : reader.ReadDouble();
    }

    private double Expected(double rise) =>
        Math.Min(_lastWork * Math.Pow(Growth, _step > 0 ? rise / _step : 1), RungWorkCap);

    private double RungWorkCap => Math.Max(_lastWork, _peakWork) * Math.Pow(Growth, StepsToTopInTime);

    private void Measure(double rise) =>
        _step = (rise + StepMemory * _step) / (Math.Max(0, Math.Log(_work / _lastWork, Growth)) + StepMemory);

    private void LowerBy(double drop)
    {
        Level -= drop;
        _workAtLowering = Math.Max(1, _work);
    }
}
