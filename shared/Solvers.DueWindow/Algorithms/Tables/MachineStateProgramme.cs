using Solvers.Core.Toolkit;
using Solvers.DueWindow.Algorithms.Running;

namespace Solvers.DueWindow.Algorithms.Tables;

/// <summary>What placing a job makes of one machine's state, and what it costs.</summary>
internal readonly record struct Move(long State, double Cost);

/// <summary>The placing of one layer's job, as read back.</summary>
internal readonly record struct JobPlacement(int Machine, long Before, long After);

/// <summary>
/// A programme for several machines that places one job in each layer. A machine's state is packed into one number, 0 while
/// it is empty. The states of equally fast machines are kept sorted, so that mirror images meet. A task pauses between
/// two layers, and its checkpoint is a share of the last one.
/// </summary>
internal abstract class MachineStateProgramme(TickContext context) : TaskedAlgorithm(context)
{
    /// <summary>The bits of one coordinate of a machine's state.</summary>
    protected const int Bits = 21;
    protected const long Mask = (1L << Bits) - 1;

    /// <summary>A move is mostly one probe of the hash table.</summary>
    private const double WorkPerMove = 0.025;

    /// <summary>In a layer of more states than this the probes miss the cache, and a move takes longer.</summary>
    private const int CachedStates = 10_000;
    private const double WorkPerUncachedMove = 0.04;

    /// <summary>Reading a move from a checkpoint, and making it.</summary>
    private const double WorkPerRestoredMove = 0.05;

    private readonly List<Move> _moves = [];
    private readonly SparseTable _table = new(context.Model.Machines, context.Model.Jobs);
    private readonly long[] _changed = new long[context.Model.Machines];
    private double _chargedBytes;

    public override Sizing Sizing => Sizing.Sparse;

    /// <summary>The number of orders of the machines that differ only among equally fast ones.</summary>
    protected double Symmetry => Model.Speed.CountBy(speed => speed).SelectMany(group => Enumerable.Range(1, group.Value))
        .Aggregate(1.0, (product, factor) => product * factor);

    public override byte[][] Checkpoints(int shares) => _table.Save(shares, Context.Budget);

    /// <summary>Lists the ways to place a layer's job on a machine. Stored parts refer to them by position.</summary>
    protected abstract void ListMoves(int layer, int machine, long state, List<Move> moves);

    /// <summary>The window's cost as far as one machine decides it. The dearest counts, and no move lowers it.</summary>
    protected abstract double WindowCost(long state);

    /// <summary>Offers the schedule that the placements make.</summary>
    protected abstract void Offer(JobPlacement[] placements);

    /// <summary>A guess at one task's work: the states once every machine has a job multiply, up to a greatest number.</summary>
    protected double WorkOfLayers(double opened, int movesPerMachine, double most)
    {
        var moves = movesPerMachine * Model.Machines;
        var states = Enumerable.Range(-Model.Machines, Model.Jobs).Sum(layer => Math.Min(most, opened * Math.Pow(moves, layer)));
        return double.IsNaN(states) ? double.PositiveInfinity : states * moves * WorkPerMove;
    }

    /// <summary>Fills the layers, dropping each state that already costs as much as the best schedule known.</summary>
    protected double? Search()
    {
        var begun = Meter.Total;
        _table.Start(MemoryBytes);
        if (Checkpoint is not null && !_table.Restore(Checkpoint, Follow))
            return null;

        ChargeMemory();
        var loaded = Meter.Total;
        double cutoff;
        do
        {
            cutoff = Context.Cutoff;
            if (!Advance(cutoff))
                return null;
            IsPaused = _table.IsOpen && Context.ShouldPause(loaded - begun, Meter.Total - loaded);
        }
        while (_table.IsOpen && !IsPaused);

        var last = _table.Last;
        if (IsPaused || last.Count == 0)
            return cutoff;
        double Total(int state) => last.Cost(state) + WindowCost(last.Key(state));
        var best = Enumerable.Range(0, last.Count).MinBy(Total);
        Offer(Replay(_table.PathTo(best)));
        return Math.Min(cutoff, Total(best));
    }

    private double WindowCost(ReadOnlySpan<long> key)
    {
        double cost = 0;
        foreach (var state in key)
            cost = double.MaxNative(cost, WindowCost(state));
        return cost;
    }

    private bool Advance(double cutoff)
    {
        var last = _table.Last;
        var workPerMove = last.Count > CachedStates ? WorkPerUncachedMove : WorkPerMove;
        for (var state = 0; state < last.Count; state++)
        {
            var key = last.Key(state);
            var window = WindowCost(key);
            for (var machine = 0; machine < key.Length; machine++)
            {
                if (machine > 0 && key[machine] == key[machine - 1] && Model.Speed[machine] == Model.Speed[machine - 1])
                    continue;
                _moves.Clear();
                ListMoves(_table.Depth, machine, key[machine], _moves);
                for (var i = 0; i < _moves.Count; i++)
                {
                    var cost = last.Cost(state) + _moves[i].Cost;
                    if (cost + double.MaxNative(window, WindowCost(_moves[i].State)) >= cutoff)
                        continue;
                    var link = new BackPointer(state, i * key.Length + machine);
                    if (!_table.Add(Changed(key, machine, _moves[i].State), cost, link))
                        return false;
                }

                if (!Meter.TrySpend(workPerMove * _moves.Count))
                    return false;
            }
        }

        _table.CompleteLayer();
        ChargeMemory();
        return true;
    }

    private void ChargeMemory()
    {
        Meter.Spend((_table.Bytes - _chargedBytes) / Demand.BytesPerUnit);
        _chargedBytes = _table.Bytes;
    }

    private bool Follow(BackPointer link)
    {
        var key = _table.Last.Key(link.Parent);
        var (machine, move) = MoveOf(_table.Depth, key, link.Move);
        return _table.Add(Changed(key, machine, move.State), _table.Last.Cost(link.Parent) + move.Cost, link)
            && Meter.TrySpend(WorkPerRestoredMove);
    }

    /// <summary>The move that a link names, and the position of its machine in the key.</summary>
    private (int At, Move Move) MoveOf(int layer, ReadOnlySpan<long> key, int number)
    {
        var (move, at) = Math.DivRem(number, key.Length);
        _moves.Clear();
        ListMoves(layer, at, key[at], _moves);
        return (at, _moves[move]);
    }

    /// <summary>A key with one machine's new state. It is valid until the next call.</summary>
    private ReadOnlySpan<long> Changed(ReadOnlySpan<long> key, int machine, long state)
    {
        Span<long> changed = _changed;
        for (var k = 0; k < key.Length; k++)
            changed[k] = key[k];
        Place(changed, machine, state);
        return changed;
    }

    /// <summary>Gives a machine a new state, and moves it to its sorted position, which is returned.</summary>
    private int Place(Span<long> key, int at, long state)
    {
        var speed = Model.Speed;
        for (; at > 0 && speed[at - 1] == speed[at] && key[at - 1] > state; at--)
            key[at] = key[at - 1];
        for (; at + 1 < key.Length && speed[at + 1] == speed[at] && key[at + 1] < state; at++)
            key[at] = key[at + 1];
        key[at] = state;
        return at;
    }

    private JobPlacement[] Replay(int[] path)
    {
        var key = new long[Model.Machines];
        List<int> machineAt = [.. Enumerable.Range(0, key.Length)];
        var placements = new JobPlacement[path.Length];
        for (var k = 0; k < path.Length; k++)
        {
            var (at, move) = MoveOf(k, key, path[k]);
            placements[k] = new JobPlacement(machineAt[at], key[at], move.State);
            machineAt.RemoveAt(at);
            machineAt.Insert(Place(key, at, move.State), placements[k].Machine);
        }

        return placements;
    }
}
