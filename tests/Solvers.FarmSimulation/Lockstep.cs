using System.Collections.Concurrent;

namespace Solvers.FarmSimulation;

/// <summary>
/// Lets many threads each take one step, only a few at once. A thread that ends its step wakes the next itself, and the last
/// wakes the caller, so nothing polls and a thread that takes no step costs nothing.
/// </summary>
internal sealed class Lockstep(int atOnce)
{
    private readonly ConcurrentQueue<Signal> _next = new();
    private readonly Signal _allDone = new();
    private int _unfinished;

    /// <summary>Wakes the thread that waits for each signal, and returns when all have called <see cref="EndStep"/>.</summary>
    public void Step(IReadOnlyList<Signal> threads)
    {
        if (threads.Count == 0)
            return;
        _unfinished = threads.Count;
        foreach (var thread in threads.Skip(atOnce))
            _next.Enqueue(thread);
        foreach (var thread in threads.Take(atOnce))
            thread.Set();
        _allDone.Wait();
    }

    public void EndStep()
    {
        if (_next.TryDequeue(out var next))
            next.Set();
        if (Interlocked.Decrement(ref _unfinished) == 0)
            _allDone.Set();
    }

    /// <summary>Wakes one thread once. Unlike the framework's slim events, it does not spin first.</summary>
    internal sealed class Signal
    {
        private readonly object _gate = new();
        private bool _isSet;

        public void Set()
        {
            lock (_gate)
            {
                _isSet = true;
                Monitor.Pulse(_gate);
            }
        }

        public void Wait()
        {
            lock (_gate)
            {
                while (!_isSet)
                    Monitor.Wait(_gate);
                _isSet = false;
            }
        }
    }
}
