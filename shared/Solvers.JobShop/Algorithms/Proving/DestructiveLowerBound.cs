using Solvers.Core;
using Solvers.JobShop.Algorithms.Learning;

namespace Solvers.JobShop.Algorithms.Proving;

/// <summary>
/// The proof of one part, shared by its threads: a destructive lower bound (Klein and Scholl, 1999), which rises by refuting
/// levels. It climbs from the lower bound to the level under the best schedule, in the <i>rungs</i> of a <see cref="Ladder"/>,
/// so the bound rises steadily, and the last rung is most of the work. A rung is refuted by cube-and-conquer (Heule,
/// Kullmann, Wieringa and Biere, 2011). Its open, held and refuted cubes always cover the part, and its level only falls, so
/// whatever was learnt or refuted on it holds at the level where it ends.
/// </summary>
internal sealed class DestructiveLowerBound(IProofBoard board)
{
    private readonly Lock _gate = new();
    private readonly List<int[]> _open = [];
    private readonly List<int[]> _refuted = [];
    private readonly Ladder _ladder = new(board);
    private readonly NogoodPost _post = new();
    private int[][] _roots = [[]];
    private double _bound = double.NegativeInfinity;
    private int _held;

    /// <summary>Counts the rungs, so that a prover knows when its nogoods no longer hold.</summary>
    public int Rung { get; private set; }

    public NogoodCheckpoint Checkpoint { get; private set; } = NogoodCheckpoint.None;

    /// <summary>What no schedule of this part beats.</summary>
    public double Bound => Math.Max(Volatile.Read(ref _bound), board.LowerBound);

    public bool IsFinished => board.Settles(Bound);

    /// <summary>Whether a thread has found no cube to take since the last split.</summary>
    public bool NeedsSplit { get; private set; }

    /// <summary>Whether the part is less than the whole search space.</summary>
    public bool IsSplit => _roots is not [[]];

    /// <summary>The work of this rung so far.</summary>
    public double WorkSoFar => _ladder.Work;

    /// <summary>The same, or that of the rung before if it was more.</summary>
    public double RungWork => _ladder.RungWork;

    /// <inheritdoc cref="Ladder.WorkToTop"/>
    public double ExpectedWork
    {
        get
        {
            lock (_gate)
                return _ladder.WorkToTop(Bound);
        }
    }

    /// <summary>The rung and its level, with a cube to work on unless the caller holds one or all are taken.</summary>
    public (int Rung, double Level) Enter(ref int[]? cube)
    {
        lock (_gate)
        {
            if (_open.Count + _held == 0)
                StartRung();
            if (cube is null && _open.Count > 0)
            {
                cube = _open[^1];
                _open.RemoveAt(_open.Count - 1);
                _held++;
            }

            NeedsSplit |= cube is null;
            _ladder.FollowBoard();
            return (Rung, _ladder.Level);
        }
    }

    /// <summary>Counts work on the rung, which may lower it.</summary>
    public void Spend(long work)
    {
        lock (_gate)
            _ladder.Spend(work, Bound, isShared: board.Workers > 1);
    }

    /// <summary>
    /// Lowers the rung halfway to the bound, so that a long run of slightly better schedules becomes a bisection.
    /// </summary>
    public void Bisect()
    {
        lock (_gate)
            _ladder.Bisect(Bound);
    }

    /// <summary>Gives back a cube that is still open, in two halves if there is a literal to split it on.</summary>
    public void GiveBack(int[] cube, int literal = -1)
    {
        lock (_gate)
        {
            _open.AddRange(literal < 0 ? [cube] : [[.. cube, literal], [.. cube, literal ^ 1]]);
            _held = _held - 1;
            NeedsSplit = false;
        }
    }

    public void Refute(int[] cube)
    {
        lock (_gate)
        {
            _refuted.Add(cube);
            if (--_held + _open.Count > 0)
                return;
            _ladder.EndRung(Bound);
            Volatile.Write(ref _bound, Math.Max(_bound, board.BoundAbove(_ladder.Level)));
            if (!IsSplit)
                board.Refute(_ladder.Level);
        }
    }

    /// <inheritdoc cref="NogoodPost.Exchange"/>
    public int Exchange(LazyClauseSearch search, int seen)
    {
        lock (_gate)
            return _post.Exchange(search, seen);
    }

    /// <summary>Writes the best new nogoods for a bulletin, with the level that they hold at.</summary>
    public void Tell(BinaryWriter writer)
    {
        lock (_gate)
        {
            var news = _post.TakeNews();
            writer.WriteMany(news, nogood => NogoodCheckpoint.Write(writer, nogood));
            if (news.Length > 0)
                writer.Write(_ladder.Level);
        }
    }

    /// <summary>
    /// Takes another worker's nogoods, if they hold at the level of this rung, and can come to matter within this part.
    /// </summary>
    public void Hear(BinaryReader reader)
    {
        var nogoods = reader.ReadMany(() => NogoodCheckpoint.ReadNogood(reader));
        if (nogoods.Length == 0)
            return;
        var level = reader.ReadDouble();
        lock (_gate)
        {
            if (_open.Count + _held == 0 || _ladder.Level > level)
                return;
            var excluded = _roots[0].Where(literal => _roots.All(root => root.Contains(literal))).Select(literal => literal ^ 1)
                .ToHashSet();
            _post.Post(null, nogoods.Where(nogood => !Array.Exists(nogood.Atoms, atom => excluded.Contains(atom.Bound))));
        }
    }

    /// <summary>Keeps what a prover learnt on a rung, for the next slice.</summary>
    public void Leave(int rung, NogoodCheckpoint checkpoint)
    {
        lock (_gate)
            Checkpoint = rung == Rung ? checkpoint : Checkpoint;
    }

    /// <summary>Once no thread holds a cube: splits the largest until there are enough. Returns how many are open.</summary>
    public int Divide(int wanted, Func<int[], int> chooseSplit)
    {
        while (_open.Count > 0 && _open.Count < wanted
            && _open.MinBy(cube => cube.Length) is { } cube && chooseSplit(cube) is var literal and >= 0)
        {
            _open.Remove(cube);
            _open.InsertRange(0, [[.. cube, literal], [.. cube, literal ^ 1]]);
        }

        return _open.Count;
    }

    /// <summary>
    /// Writes one of several shares, which together cover the part. Each must get an open cube, unless it is alone.
    /// </summary>
    public void Write(BinaryWriter writer, int share, int owners)
    {
        int[][] Deal(List<int[]> cubes) => [.. cubes.Where((_, index) => index % owners == share)];
        writer.Write(Bound);
        _ladder.Write(writer, owners);
        writer.WriteLists(owners == 1 ? _roots : [.. Deal(_open), .. Deal(_refuted)]);
        writer.WriteLists(Deal(_open));
        writer.WriteLists(Deal(_refuted));
        Checkpoint.SharedBy(owners).Write(writer);
    }

    public void Read(PartReader reader)
    {
        _bound = reader.ReadDouble();
        _ladder.Read(reader);
        _roots = reader.ReadLists();
        _open.AddRange(reader.ReadLists());
        _refuted.AddRange(reader.ReadLists());
        Checkpoint = NogoodCheckpoint.Read(reader);
    }

    private void StartRung()
    {
        _ladder.StartRung(Bound);
        _open.AddRange(_roots);
        _refuted.Clear();
        _post.Clear();
        Rung = Rung + 1;
        Checkpoint = Checkpoint with { Nogoods = [] };
    }
}
