namespace Solvers.Core.Resources;

/// <summary>Counts one thread's steps, of about a nanosecond each, and touches the shared budget only now and then.</summary>
internal sealed class Meter(Budget budget, Func<bool>? shouldStop = null)
{
    private const int StepsPerUnit = 1000;
    private const int StepsPerPoll = 20 * StepsPerUnit;

    private Meter? _parent;
    private double _stepsLeft = double.PositiveInfinity;
    private long _pending;

    public bool IsSpent { get; private set; } = budget.IsExhausted;

    public double StepsLeft => Math.Min(_stepsLeft, _parent?.StepsLeft ?? budget.RemainingWork * StepsPerUnit);

    public long MemoryBytes => budget.MemoryBytes;

    /// <summary>A meter for one stage, which is spent after this many steps, or when this one is.</summary>
    public Meter Share(double steps) => new(budget) { _parent = this, _stepsLeft = steps, IsSpent = IsSpent };

    /// <summary>Records steps, and returns whether to stop.</summary>
    public bool Tick(long steps)
    {
        if (_parent is not null)
            return IsSpent = _parent.Tick(steps) | (_stepsLeft -= steps) <= 0;
        if ((_pending += steps) >= StepsPerPoll)
        {
            budget.Spend(_pending / StepsPerUnit);
            _pending %= StepsPerUnit;
            IsSpent |= budget.IsExhausted || shouldStop?.Invoke() == true;
        }

        return IsSpent;
    }
}
