using Solvers.Contracts;
using Solvers.Core;

namespace Solvers.Worker;

/// <summary>The handle by which news, requests and a shutdown reach one part's turn on this worker, from any thread.</summary>
internal sealed class Slice(SolvePart message) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly CancellationTokenSource _stop = new();
    private SolveContext? _context;
    private bool _shouldEnd;
    private bool _isDisposed;

    public SolvePart Message { get; } = message;

    public Guid ClaimId { get; } = Guid.CreateVersion7();

    /// <summary>Fires when the solver must return at once.</summary>
    public CancellationToken Stopped => _stop.Token;

    /// <summary>Connects the solver, and passes on an end that was asked for while the part was being loaded.</summary>
    public void Attach(SolveContext context)
    {
        lock (_gate)
        {
            _context = context;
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
        if (news.Objective is { } objective)
            Volatile.Read(ref _context)?.Incumbent.LearnObjective(objective);
        if (news.LowerBound is { } bound)
            Volatile.Read(ref _context)?.Incumbent.RaiseBound(bound);
    }

    public void Hear(SplitRequest request)
    {
        // A run that is limited by work alone must repeat exactly, so nothing that depends on timing may shape it.
        if (request.PartId != Message.PartId || Volatile.Read(ref _context) is not { } context
            || SliceRunner.IsRepeatable(context.Options))
            return;
        context.SplitInto = request.Into;
        if (request.Now)
            End();
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _stop.Dispose();
        }
    }
}
