using Solvers.Hosting;

namespace Solvers.Worker;

/// <summary>Lets parts onto the worker: up to its slots for each queue, the highest rank first; or one part alone.</summary>
internal sealed class SlotGate(FarmSettings settings)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, Lane> _lanes = settings.Queues.ToDictionary(queue => queue, _ => new Lane());
    private readonly Queue<(Lane Lane, TaskCompletionSource Turn)> _waitingToBeAlone = new();
    private long _arrivals;
    private bool _isHeldAlone;

    /// <summary>The slots of a queue that are taken.</summary>
    public int Busy(string queue) => _lanes[queue].Busy;

    /// <summary>How long a queue has had every slot free and open to it.</summary>
    public TimeSpan IdleFor(string queue)
    {
        lock (_gate)
        {
            var isBlocked = _isHeldAlone || _waitingToBeAlone.Count > 0 || _lanes[queue].Busy > 0;
            return TimeSpan.FromMilliseconds(isBlocked ? 0 : Environment.TickCount64 - _lanes[queue].LastLeftAt);
        }
    }

    /// <summary>Waits for a slot, or for the whole worker. Give it back with <see cref="Leave"/>.</summary>
    public async Task EnterAsync(string queue, int rank, bool alone, CancellationToken cancellation)
    {
        var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await using var registration = cancellation.Register(() => turn.TrySetCanceled(cancellation));
        lock (_gate)
        {
            if (alone)
                _waitingToBeAlone.Enqueue((_lanes[queue], turn));
            else
                _lanes[queue].Waiting.Enqueue(turn, (-rank, _arrivals++));
            Admit();
        }

        await turn.Task;
    }

    public void Leave(string queue)
    {
        lock (_gate)
        {
            _isHeldAlone = false;
            _lanes[queue].Busy--;
            _lanes[queue].LastLeftAt = Environment.TickCount64;
            Admit();
        }
    }

    private void Admit()
    {
        while (!_isHeldAlone && _lanes.Values.All(lane => lane.Busy == 0) && _waitingToBeAlone.TryDequeue(out var next))
        {
            _isHeldAlone = next.Turn.TrySetResult();
            next.Lane.Busy += _isHeldAlone ? 1 : 0;
        }

        if (_isHeldAlone || _waitingToBeAlone.Count > 0)
            return;
        foreach (var lane in _lanes.Values)
        {
            while (lane.Busy < settings.Slots && lane.Waiting.TryDequeue(out var turn, out _))
                lane.Busy += turn.TrySetResult() ? 1 : 0;
        }
    }

    private sealed class Lane
    {
        public PriorityQueue<TaskCompletionSource, (int, long)> Waiting { get; } = new();

        public int Busy { get; set; }

        public long LastLeftAt { get; set; } = Environment.TickCount64;
    }
}
