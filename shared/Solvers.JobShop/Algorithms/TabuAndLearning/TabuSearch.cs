using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Solvers.Core.Toolkit;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.TabuAndLearning;

/// <summary>Tabu search for J|r, prec|Lmax. It makes the best of the <see cref="BlockMoves{T}"/> that is allowed.</summary>
/// <typeparam name="T">The type that ticks are counted in: see <see cref="Ticks"/>.</typeparam>
internal sealed class TabuSearch<T> : ITabuSearch
    where T : struct, INumber<T>
{
    private readonly SeededRandom _random;
    private readonly OrderGraph<T> _graph;
    private readonly BlockMoves<T> _moves;
    private readonly int[] _path;
    private readonly TabuList _tabu;
    private Windows _windows = new([], []);
    private Choice _best;
    private Choice _fallback;
    private T _bestLateness;

    public TabuSearch(Shop shop, SeededRandom random)
    {
        _random = random;
        _graph = new OrderGraph<T>(shop);
        _tabu = new TabuList(shop, random);
        _moves = new BlockMoves<T>(_graph);
        _path = _moves.Path;
        BestOrder = new int[shop.Count];
    }

    public int[] BestOrder { get; }

    public long BestLateness => long.CreateTruncating(_bestLateness);

    public long Stall { get; private set; }

    public void Start(ReadOnlySpan<int> order, Windows windows)
    {
        _graph.Load(order, _windows = windows);
        _tabu.Clear();
        KeepAsBest();
    }

    public void Retarget(Windows windows)
    {
        if (ReferenceEquals(windows, _windows))
            return;
        _graph.Order.CopyTo(_path, 0);
        _graph.Load(BestOrder, _windows = windows);
        _bestLateness = _graph.Lateness;
        _graph.Load(_path, windows);
        if (_graph.Lateness < _bestLateness)
            KeepAsBest();
    }

    public int Run(int iterations)
    {
        for (var done = 0; done < iterations; done++)
        {
            if (!Step())
            {
                Stall = int.MaxValue;
                return done;
            }

            Stall++;
            if (_graph.Lateness < _bestLateness)
                KeepAsBest();
        }

        return iterations;
    }

    private void KeepAsBest()
    {
        _bestLateness = _graph.Lateness;
        Stall = 0;
        _graph.Order.CopyTo(BestOrder, 0);
    }

    private bool Step()
    {
        _best = new Choice { Estimate = BlockMoves<T>.None / T.CreateTruncating(2) };
        _fallback = default;
        var estimates = _moves.Weigh(_random);
        for (var start = 0; start < estimates.Length; start += BlockMoves<T>.MovesPerStep)
        {
            var some = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(estimates), (nuint)start);
            var good = Vector256.LessThanOrEqual(some, Vector256.Create(_best.Estimate)).ExtractMostSignificantBits();
            for (; good != 0; good &= good - 1)
            {
                var index = start + BitOperations.TrailingZeroCount(good);
                if (estimates[index] <= _best.Estimate)
                    Consider(index, estimates[index]);
            }
        }

        var move = _best.Ties > 0 ? _best : _fallback;
        if (move.Ties == 0)
            return false;
        Apply(move.From, move.To);
        return true;
    }

    private void Consider(int index, T estimate)
    {
        var (from, to) = _moves.MoveAt(index);
        var (near, far) = DirectionsOf(from, to);
        if (!_graph.CanMove(_path[from], _path[to], near, far))
            return;
        if (estimate >= _bestLateness && IsTabu(from, to))
        {
            if (_best.Ties == 0 && _random.Next(++_fallback.Ties) == 0)
            {
                _fallback.From = from;
                _fallback.To = to;
            }
        }
        else if (estimate < _best.Estimate)
        {
            _best = new Choice { From = from, To = to, Estimate = estimate, Ties = 1 };
        }
        else if (_random.Next(++_best.Ties) == 0)
        {
            _best.From = from;
            _best.To = to;
        }
    }

    private bool IsTabu(int from, int to)
    {
        for (var (at, step) = (to, Math.Sign(from - to)); at != from; at += step)
        {
            if (_tabu.Forbids(_path[Math.Min(at, from)], _path[Math.Max(at, from)]))
                return true;
        }

        return false;
    }

    private void Apply(int from, int to)
    {
        _tabu.StartMove();
        for (var (at, step) = (to, Math.Sign(from - to)); at != from; at += step)
            _tabu.Reverse(_path[Math.Max(at, from)], _path[Math.Min(at, from)]);
        var (near, far) = DirectionsOf(from, to);
        _graph.Move(_path[from], _path[to], near, far);
    }

    /// <summary>The path is written backwards, so a move to a lower index is one forward in time.</summary>
    private (LongestPaths<T> Near, LongestPaths<T> Far) DirectionsOf(int from, int to) =>
        to < from ? (_graph.Forward, _graph.Backward) : (_graph.Backward, _graph.Forward);

    /// <summary>A move of the operation at one index of the path past the one at another, and how many were as good.</summary>
    private struct Choice
    {
        public int From;
        public int To;
        public int Ties;
        public T Estimate;
    }
}
