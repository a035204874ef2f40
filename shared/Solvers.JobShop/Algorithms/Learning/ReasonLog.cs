using System.Runtime.InteropServices;

namespace Solvers.JobShop.Algorithms.Learning;

/// <summary>
/// The reasons of deductions that could not be explained later, written down when they are made. Each lies behind an atom that
/// holds its length and the trail's count then.
/// </summary>
internal sealed class ReasonLog(Trail trail) : IPropagator
{
    private readonly Stack<int> _starts = new();

    /// <summary>Where the atoms of a reason go, between <see cref="Begin"/> and <see cref="End"/>.</summary>
    public List<Atom> Atoms { get; } = [];

    public void Begin()
    {
        _starts.Push(Atoms.Count);
        Atoms.Add(default);
    }

    /// <summary>Ends a reason, and returns the detail for the rises that rest on it.</summary>
    public int End()
    {
        var start = _starts.Peek();
        Atoms[start] = new Atom(Atoms.Count - start - 1, trail.Count);
        return start;
    }

    /// <summary>Ends a reason, and raises a bound for it.</summary>
    public bool Conclude(int bound, long value) => trail.Raise(bound, value, Cause.Logged, End());

    /// <inheritdoc cref="Conclude(int, long)"/>
    public bool Conclude(Atom atom) => Conclude(atom.Bound, atom.Value);

    /// <summary>Ends a reason whose atoms cannot all hold, and makes it the conflict.</summary>
    public bool Fail()
    {
        var start = _starts.Pop();
        trail.Conflict.Clear();
        trail.Conflict.AddRange(CollectionsMarshal.AsSpan(Atoms)[(start + 1)..]);
        CollectionsMarshal.SetCount(Atoms, start);
        return false;
    }

    public bool OnRise(int bound, int hops) => true;

    /// <summary>Forgets the reasons of rises that are no longer on the trail.</summary>
    public void Rewind()
    {
        while (_starts.TryPeek(out var start) && Atoms[start].Value >= trail.Count)
            CollectionsMarshal.SetCount(Atoms, _starts.Pop());
    }

    /// <summary>The reason that a rise has as its detail.</summary>
    public ReadOnlySpan<Atom> AtomsAt(int detail) => CollectionsMarshal.AsSpan(Atoms).Slice(detail + 1, Atoms[detail].Bound);

    public void Explain(int index, long value, List<Atom> reason) => reason.AddRange(AtomsAt(trail[index].Detail));
}
