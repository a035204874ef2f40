namespace Solvers.DueWindow.Algorithms.BranchAndBound;

/// <summary>
/// The open nodes of a part, shared by its threads. The lowest bound goes first, which raises the part's bound soonest. Once
/// there are as many as a part can carry, the newest goes first, so that their number stays level.
/// </summary>
internal sealed class OpenSubproblems(IEnumerable<Subproblem> nodes, int roomy)
{
    private readonly Lock _gate = new();
    private readonly List<Subproblem> _waiting = [.. nodes];
    private readonly List<Subproblem> _taken = [];

    /// <summary>The least bound of the subtrees that are done with.</summary>
    public double Closed { get; private set; } = double.PositiveInfinity;

    /// <summary>The waiting nodes, oldest first. Read it only when no thread is at work.</summary>
    public IReadOnlyList<Subproblem> Waiting => _waiting;

    /// <summary>The nodes that wait or are being worked on.</summary>
    public int Count
    {
        get
        {
            lock (_gate)
                return _waiting.Count + _taken.Count;
        }
    }

    public bool IsDone => Count == 0;

    /// <summary>Closes the nodes that reach a cutoff, and takes another, if there is one.</summary>
    public Subproblem? Take(double cutoff)
    {
        lock (_gate)
        {
            var kept = 0;
            var lowest = 0;
            for (var i = 0; i < _waiting.Count; i++)
            {
                var node = _waiting[i];
                if (node.Bound >= cutoff)
                {
                    Closed = Math.Min(Closed, node.Bound);
                    continue;
                }

                _waiting[kept] = node;
                lowest = node.Bound <= _waiting[lowest].Bound ? kept : lowest;
                kept++;
            }

            _waiting.RemoveRange(kept, _waiting.Count - kept);
            if (kept == 0)
                return null;
            var index = kept < roomy ? lowest : kept - 1;
            _taken.Add(_waiting[index]);
            _waiting.RemoveAt(index);
            return _taken[^1];
        }
    }

    /// <summary>
    /// Replaces a taken node by what became of it, and returns the bound on all that this frontier started with.
    /// </summary>
    public double Return(Subproblem taken, Subproblem[] open, double closed)
    {
        lock (_gate)
        {
            _taken.Remove(taken);
            _waiting.AddRange(open);
            var least = Closed = Math.Min(Closed, closed);
            foreach (var node in _waiting.Concat(_taken))
                least = double.MinNative(least, node.Bound);
            return least;
        }
    }
}
