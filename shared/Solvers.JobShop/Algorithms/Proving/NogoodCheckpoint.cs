using Solvers.Core;
using Solvers.JobShop.Algorithms.Learning;

namespace Solvers.JobShop.Algorithms.Proving;

/// <summary>What a learning search passes on to its successor, small enough for a part.</summary>
/// <param name="Active">
/// Literals that were in recent conflicts, the most active first. They are worth a look at any level.
/// </param>
/// <param name="Nogoods">The best nogoods. They hold at the level that they were learnt at, and below.</param>
internal sealed record NogoodCheckpoint(int[] Active, Nogood[] Nogoods)
{
    /// <summary>Activity fades so fast that literals beyond these say nothing.</summary>
    private const int MostActive = 500;

    /// <summary>A part is stored and sent after every slice, so it stays about as small as a message.</summary>
    private const int MostBytes = 1_000_000;

    /// <summary>Up to so many heirs each get all the nogoods.</summary>
    private const int FullHeirs = 4;

    public static NogoodCheckpoint None { get; } = new([], []);

    /// <summary>Whether there were more nogoods than fit.</summary>
    public bool IsAbridged { get; private init; }

    public static int[] ActiveIn(LazyClauseSearch search) => [.. search.Branching.MostActive().Take(MostActive)];

    public static NogoodCheckpoint Of(LazyClauseSearch search)
    {
        var bytes = 0;
        Nogood[] nogoods = [.. search.Learnt().TakeWhile(nogood => (bytes += 2 + nogood.Atoms.Sum(BytesOf)) <= MostBytes)];
        return new NogoodCheckpoint(ActiveIn(search), nogoods) { IsAbridged = bytes > MostBytes };
    }

    public static NogoodCheckpoint Read(BinaryReader reader) =>
        new(reader.ReadMany(reader.Read7BitEncodedInt), reader.ReadMany(() => ReadNogood(reader)));

    public static Nogood ReadNogood(BinaryReader reader) =>
        new(reader.ReadMany(() => ReadAtom(reader)), reader.Read7BitEncodedInt());

    public static void Write(BinaryWriter writer, Nogood nogood)
    {
        writer.WriteMany(nogood.Atoms, atom =>
        {
            writer.Write7BitEncodedInt(atom.Bound);
            writer.Write7BitEncodedInt64(Fold(atom.Value));
        });
        writer.Write7BitEncodedInt(nogood.Glue);
    }

    /// <summary>What each of several heirs gets, so that a split into many parts stays within a few megabytes.</summary>
    public NogoodCheckpoint SharedBy(int heirs) =>
        heirs <= FullHeirs ? this : this with { Nogoods = Nogoods[..(FullHeirs * Nogoods.Length / heirs)] };

    public void Write(BinaryWriter writer)
    {
        writer.WriteMany(Active, writer.Write7BitEncodedInt);
        writer.WriteMany(Nogoods, nogood => Write(writer, nogood));
    }

    private static Atom ReadAtom(BinaryReader reader)
    {
        var bound = reader.Read7BitEncodedInt();
        var folded = reader.Read7BitEncodedInt64();
        return new Atom(bound, (folded >>> 1) ^ -(folded & 1));
    }

    /// <summary>Moves the sign to the lowest bit, so that tails, which are negative, are short too.</summary>
    private static long Fold(long value) => (value << 1) ^ (value >> 63);

    private static int BytesOf(Atom atom) => 2 + int.Log2(atom.Bound) / 7 + (int)long.Log2(Fold(atom.Value)) / 7;
}
