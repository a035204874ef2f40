using System.Runtime.InteropServices;

namespace Solvers.JobShop.Algorithms.Learning;

/// <summary>
/// Turns a conflict into a nogood with one atom from its last depth, the first unique implication point (Zhang, Madigan,
/// Moskewicz and Malik, 2001), by replacing the latest atom by its reason until that is so. That atom must be a literal, a
/// decision, or a head or tail that makes a <see cref="LearningParameters.LeastCut"/>. Each atom asks only for the value that the
/// conflict needs. Atoms that the others imply are then dropped (Sörensson and Biere, 2009).
/// </summary>
internal sealed class ConflictAnalysis(PropagationEngine engine, VsidsBranching branching)
{
    /// <summary>A longer chain of reasons rarely drops an atom, and costs time at every conflict.</summary>
    private const int DeepestImplication = 40;

    private readonly Trail _trail = engine.Trail;
    private readonly double _leastCut =
        Math.Max(1, branching.Parameters.LeastCut * (1 + engine.Shop.Duration.Average(duration => (double)duration)));
    private readonly List<Atom> _reason = [];
    private readonly List<int> _earlier = [];
    private readonly List<Atom> _nogood = [];

    /// <summary>For each bound, its rise that is in the nogood. Entries go stale, so <see cref="IsKept"/> checks them.</summary>
    private readonly int[] _keptRise = new int[engine.Trail.Bounds.Length];
    private Note[] _notes = [];
    private long[] _depthSeen = [];
    private long _stamp;
    private int _depth;
    private int _unresolved;

    /// <summary>The learnt atoms: first the one of the last depth, then the deepest of the others.</summary>
    public ReadOnlySpan<Atom> Atoms => CollectionsMarshal.AsSpan(_nogood);

    public int Glue { get; private set; }

    /// <summary>The depth at which the nogood makes its first atom false.</summary>
    public int BackDepth { get; private set; }

    /// <summary>Learns from the trail's conflict. Returns false if it holds at the root, so that nothing fits at all.</summary>
    public bool Analyse()
    {
        if (_notes.Length < _trail.Count)
            _notes = new Note[2 * _trail.Count];
        if (_depthSeen.Length <= _trail.Depth)
            _depthSeen = new long[2 * _trail.Depth + 1];
        while (true)
        {
            _depth = 0;
            foreach (var atom in _trail.Conflict)
                _depth = _trail.RiseOf(atom) is var rise and >= 0 ? Math.Max(_depth, _trail[rise].Depth) : _depth;
            if (_depth == 0)
                return false;
            if (Resolve() is var last and >= 0)
            {
                Collect(last);
                return true;
            }

            // The weakened reasons needed nothing of that depth, so the conflict lies further back.
            _trail.Conflict.Clear();
            _trail.Conflict.AddRange(_earlier.Select(index => new Atom(_trail[index].Bound, _notes[index].Value)));
        }
    }

    /// <summary>
    /// Replaces the atoms of the last depth until one that may end a nogood is left, and returns its rise, or −1 if none is left.
    /// </summary>
    private int Resolve()
    {
        _stamp++;
        _unresolved = 0;
        _earlier.Clear();
        foreach (var atom in _trail.Conflict)
            Need(atom);
        for (var index = _trail.Count - 1; _unresolved > 0; index--)
        {
            if (_notes[index].NeededAt != _stamp)
                continue;
            if (--_unresolved == 0 && MayEndAt(index))
                return index;
            _notes[index].NeededAt = 0;
            if (_trail[index].Cause == Cause.Nogood)
                engine.Nogoods.MarkUsed(_trail[index].Detail);
            _reason.Clear();
            engine.Explain(index, _notes[index].Value, _reason);
            foreach (var atom in _reason)
                Need(atom);
        }

        return -1;
    }

    /// <summary>
    /// The nogood must teach something. A rise that clashes with an earlier depth does not: its opposite holds there already.
    /// </summary>
    private bool MayEndAt(int index)
    {
        ref var rise = ref _trail[index];
        if (rise.Cause == Cause.Decision)
            return true;
        var opposite = _trail.Not(new Atom(rise.Bound, _notes[index].Value));
        var cut = opposite.Value - _trail.Before(opposite.Bound, _trail.CountAt(_depth - 1)).Value;
        return cut >= (rise.Bound < _trail.FirstLiteral ? _leastCut : 1);
    }

    private void Need(Atom atom)
    {
        var index = _trail.RiseOf(atom);
        if (index < 0)
            return;
        ref var note = ref _notes[index];
        if (note.NeededAt == _stamp)
        {
            note.Value = Math.Max(note.Value, atom.Value);
            return;
        }

        note.NeededAt = _stamp;
        note.Value = atom.Value;
        branching.Bump(atom.Bound);
        if (_trail[index].Depth == _depth)
            _unresolved++;
        else
            _earlier.Add(index);
    }

    private void Collect(int last)
    {
        // Of several atoms on one bound, the latest implies the rest.
        _earlier.Add(last);
        foreach (var index in _earlier)
        {
            var bound = _trail[index].Bound;
            _keptRise[bound] = IsKept(bound) ? Math.Max(_keptRise[bound], index) : index;
            _depthSeen[_trail[index].Depth] = _stamp;
        }

        _nogood.Clear();
        _nogood.Add(new Atom(_trail[last].Bound, _notes[last].Value));
        _reason.Clear();
        Glue = 1;
        BackDepth = 0;
        var kept = 0;
        for (var i = 0; i < _earlier.Count - 1; i++)
        {
            var index = _earlier[i];
            if (_keptRise[_trail[index].Bound] == index && !IsImplied(index, _notes[index].Value, DeepestImplication))
                _earlier[kept++] = index;
        }

        foreach (var index in CollectionsMarshal.AsSpan(_earlier)[..kept])
        {
            var depth = _trail[index].Depth;
            Glue += _depthSeen[depth] == _stamp ? 1 : 0;
            _depthSeen[depth] = 0;
            _nogood.Add(new Atom(_trail[index].Bound, _notes[index].Value));
            if (depth > BackDepth)
                (BackDepth, _nogood[1], _nogood[^1]) = (depth, _nogood[^1], _nogood[1]);
        }
    }

    private bool IsKept(int bound) =>
        _keptRise[bound] is var index && index < _trail.Count && _notes[index].NeededAt == _stamp && _trail[index].Bound == bound;

    /// <summary>
    /// Whether atoms of the nogood from before a rise imply it. That they come before it rules out circular arguments.
    /// </summary>
    private bool IsImplied(int index, long value, int patience)
    {
        if (patience == 0 || _trail[index].Cause == Cause.Decision || _depthSeen[_trail[index].Depth] != _stamp)
            return false;
        ref var note = ref _notes[index];
        if (note.JudgedAt == _stamp && (!note.IsImplied || value <= note.JudgedValue))
            return note.IsImplied;

        var start = _reason.Count;
        var isImplied = true;
        engine.Explain(index, value, _reason);
        for (var i = start; i < _reason.Count && isImplied; i++)
        {
            var atom = _reason[i];
            var kept = _keptRise[atom.Bound];
            isImplied = (kept < index && IsKept(atom.Bound) && _notes[kept].Value >= atom.Value)
                || (_trail.RiseOf(atom) is var rise && (rise < 0 || IsImplied(rise, atom.Value, patience - 1)));
        }

        CollectionsMarshal.SetCount(_reason, start);
        note.JudgedAt = _stamp;
        note.JudgedValue = value;
        note.IsImplied = isImplied;
        return isImplied;
    }

    /// <summary>What the analysis with a given stamp knows of a rise.</summary>
    private struct Note
    {
        public long NeededAt;
        public long Value;
        public long JudgedAt;
        public long JudgedValue;
        public bool IsImplied;
    }
}
