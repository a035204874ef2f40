using Solvers.Core.Toolkit;
using Solvers.DueWindow.Algorithms.Running;
using Solvers.DueWindow.Algorithms.Tables;
using Solvers.DueWindow.Model;

namespace Solvers.DueWindow.Algorithms;

/// <summary>
/// P3.4 within a factor 1 + ε, by trimming the state space (Ibarra and Kim, 1975) to O(n³·log²τ / ε²) states.
/// These are <see cref="ZoneTable"/>'s, as work before and after the
/// window, in boxes whose sides grow by ρ = (1 + ε)^(1/n). After each job, a state survives only if it is cheaper than all
/// others in its own and lower boxes. The thesis also splits by cost, and its bound on the time rests on a false lemma.
/// </summary>
internal sealed class ZoneScheme : TaskedAlgorithm
{
    /// <summary>Sorting more could not be interrupted soon enough.</summary>
    private const int MostStates = 1 << 21;

    /// <summary>Its share of the sort and of the sweep.</summary>
    private const double WorkPerState = 0.1;

    /// <summary>Dominance leaves most boxes empty; this is a guess at how many.</summary>
    private const double BoxesPerState = 20;

    /// <summary>A state, its three successors and their sort keys.</summary>
    private const double BytesPerState = 200;

    /// <summary>The cells of the Fenwick tree that one unit of work clears.</summary>
    private const double BoxesPerUnit = 2000;

    private readonly double _logGrowth;

    // Below this, neighbouring whole numbers are already more than ρ apart, and each has a box of its own.
    private readonly double _exactBelow;

    public ZoneScheme(TickContext context)
        : base(context)
    {
        _logGrowth = Math.Log(1 + context.Epsilon) / Model.Jobs;
        _exactBelow = Math.Ceiling(1 / _logGrowth);
    }

    public override Sizing Sizing => Sizing.Sparse;

    public override Demand Demand => new(
        Enumerable.Range(1, Model.Jobs)
            .Sum(k => Math.Min(Math.Pow(3, k), Math.Min(MostStates, Boxes * Boxes / BoxesPerState))) * WorkPerState,
        CostRow.Bytes(Boxes + 1));

    private double Boxes => BoxOf(Model.Total) + 1.0;

    public override double? Run(long task)
    {
        var order = Model.RatioOrder();
        var history = new List<BackPointer[]>();
        var known = Context.BestCost;
        var room = MemoryBytes - Demand.Bytes;
        List<State> states = [default];
        foreach (var job in order)
        {
            if (states.Count > MostStates / 3 || BytesPerState * states.Count > room
                || !Meter.TrySpend(3 * WorkPerState * states.Count + Boxes / BoxesPerUnit))
                return null;
            states = Trim(Extend(states, job, known));
            history.Add([.. states.Select(state => state.Link)]);
            room -= 8.0 * states.Count;
        }

        // What stands for the optimum costs at most 1 + ε times as much, so if it was dropped, the known schedule is as good.
        if (states.Count == 0)
            return known / (1 + Context.Epsilon);
        var best = states.MinBy(state => state.Cost);
        var lane = new ZonedSequence();
        var link = best.Link;
        for (var k = order.Length - 1; k >= 0; k--)
        {
            lane[(Zone)link.Move].Insert(0, order[k]);
            link = k > 0 ? history[k - 1][link.Parent] : default;
        }

        var layout = new BlockLayout(Model.Total - best.Early - best.Tardy, [lane.ToBlock(best.Early)]);
        return Conclude(layout) / (1 + Context.Epsilon);
    }

    private long BoxOf(long ticks) =>
        ticks <= _exactBelow ? ticks : (long)(_exactBelow + Math.Log(ticks / _exactBelow) / _logGrowth);

    private State[] Extend(List<State> states, int job, double known)
    {
        var ticks = Model.Ticks[job];
        var next = new List<State>(3 * states.Count);
        for (var i = 0; i < states.Count; i++)
        {
            var (early, tardy, cost, _) = states[i];
            next.Add(new State(early + ticks, tardy, cost + Model.Early[job].Rate * early, new BackPointer(i, (int)Zone.Early)));
            next.Add(new State(early, tardy, cost + Model.WidthRate * ticks, new BackPointer(i, (int)Zone.Inside)));
            next.Add(new State(
                early, tardy + ticks, cost + Model.Tardy[job].Rate * (tardy + ticks), new BackPointer(i, (int)Zone.Tardy)));
        }

        next.RemoveAll(state => state.Cost >= known);
        return [.. next];
    }

    /// <summary>Sweeps the boxes in order, with a Fenwick tree of the least cost kept so far, by box of tardy work.</summary>
    private List<State> Trim(State[] states)
    {
        var boxes = (long)Boxes;
        var keys = Array.ConvertAll(states, state => BoxOf(state.Early) * boxes + BoxOf(state.Tardy));
        Array.Sort(keys, states);
        var kept = new List<State>();
        var least = new double[boxes + 1];
        Array.Fill(least, double.PositiveInfinity);
        for (var i = 0; i < states.Length; i++)
        {
            var best = states[i];
            for (; i + 1 < states.Length && keys[i + 1] == keys[i]; i++)
                best = states[i + 1].Cost < best.Cost ? states[i + 1] : best;
            var node = keys[i] % boxes + 1;
            var rival = node;
            while (rival > 0 && least[rival] > best.Cost)
                rival &= rival - 1;
            if (rival > 0)
                continue;
            kept.Add(best);
            for (; node <= boxes; node += node & -node)
                least[node] = Math.Min(least[node], best.Cost);
        }

        return kept;
    }

    private readonly record struct State(long Early, long Tardy, double Cost, BackPointer Link);
}
