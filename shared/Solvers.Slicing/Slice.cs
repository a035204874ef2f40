using Solvers.Contracts;
using Solvers.Core;

namespace Solvers.Slicing;

/// <summary>The handle by which news, requests and a shutdown reach one part's turn on this worker, from any thread.</summary>
internal sealed class Slice(SolvePart message) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly CancellationTokenSource _stop = new();
    private SolveContext? _context;
    private (double Objective, double LowerBound) _stored = (double.PositiveInfinity, double.NegativeInfinity);
    private int _parts = 1;
    private bool _shouldEnd;
    private bool _isDisposed;

    public SolvePart Message { get; } = message;

    public Guid ClaimId { get; } = Guid.CreateVersion7();

    /// <summary>Fires when the solver must return at once.</summary>
    public CancellationToken Stopped => _stop.Token;

    /// <summary>Whether its run has other parts, as far as it has heard.</summary>
    public bool HasPeers => Volatile.Read(ref _parts) > 1;

    /// <summary>The run's best objective and bound in the database, as far as this slice has heard.</summary>
    public (double Objective, double LowerBound) Stored
    {
        get
        {
            lock (_gate)
                return _stored;
        }
    }

    /// <summary>Connects the solver, and passes on what was heard or asked for while the part was being loaded.</summary>
    public void Attach(SolveContext context)
    {
        lock (_gate)
        {
            _context = context;
            PassNewsOn();
            if (_shouldEnd)
                context.Budget.EndSlice();
        }
    }

    /// <summary>Asks the solver to hand its work back as soon as that loses nothing.</summary>
    public void End()
    {
        lock (_gate)
        {
            _shouldEnd = true;
            _context?.Budget.EndSlice();
        }
    }

    /// <summary>Makes the solver return now, whatever that loses.</summary>
    public void Stop()
    {
        lock (_gate)
        {
            if (!_isDisposed)
                _stop.Cancel();
        }
    }

    public void Hear(RunNews news)
    {
        if (news.RunId != Message.RunId)
            return;
        if (news.Stop)
            Stop();
        lock (_gate)
        {
            if (news.Objective < _stored.Objective)
                _stored.Objective = news.Objective.Value;
            if (news.LowerBound > _stored.LowerBound)
                _stored.LowerBound = news.LowerBound.Value;
            _parts = news.Parts ?? _parts;
            PassNewsOn();
        }
    }

    public void Hear(SplitRequest request)
    {
        if (request.PartId != Message.PartId || Volatile.Read(ref _context) is not { } context
            || Pacing.IsRepeatable(context.Options))
            return;
        context.SplitInto = request.Into;
        if (request.Now)
            End();
    }

    /// <summary>Hands the solver another slice's bulletin, and returns false if there is no solver that would hear it.</summary>
    public bool Deliver(byte[] bulletin)
    {
        var exchange = Volatile.Read(ref _context)?.Exchange;
        exchange?.Deliver(bulletin);
        return exchange is not null;
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _stop.Dispose();
        }
    }

    private void PassNewsOn()
    {
        _context?.Incumbent.LearnObjective(_stored.Objective);
        _context?.Incumbent.RaiseBound(_stored.LowerBound);
        _context?.Exchange?.Parts = _parts;
    }
}
