using System.Runtime.InteropServices;
using Solvers.Core;
using Solvers.DueWindow.Tree;

namespace Solvers.DueWindow.General;

/// <summary>What a part of the search is for.</summary>
internal enum Role : byte
{
    /// <summary>It holds all of the tree that is open, so its bound is the instance's.</summary>
    WholeTree,

    /// <summary>It holds some subtrees.</summary>
    Subtrees,

    /// <summary>It anneals until that stops paying.</summary>
    Annealing,

    /// <summary>It anneals for one slice, on a worker for which the tree had no node yet.</summary>
    Helper,
}

/// <summary>The state that the search carries from slice to slice.</summary>
internal sealed record SearchPart(Role Role, Node[] Nodes)
{
    /// <summary>About the most bytes for the nodes' multipliers. Those that do not fit are guessed afresh.</summary>
    public const int MostBytes = 400_000;

    private const byte Version = 1;

    public static SearchPart Whole { get; } = new(Role.WholeTree, [Node.Root]);

    public static SearchPart Annealing { get; } = new(Role.Annealing, []);

    /// <summary>The ticks in a cell of the grid that the nodes refer to; 0 until it is chosen.</summary>
    public long Factor { get; init; }

    /// <summary>Sets this part's random numbers apart from those of all others.</summary>
    public ulong Stream { get; init; }

    /// <summary>The rounds of annealing so far.</summary>
    public int Rounds { get; init; }

    /// <summary>The rounds since the last gain.</summary>
    public int Fruitless { get; init; }

    /// <summary>The work that the tree has earned by the annealing done, and not used yet.</summary>
    public double TreeCredit { get; init; }

    public static SearchPart Decode(Part part)
    {
        using var reader = new BinaryReader(new MemoryStream(part.Data));
        if (reader.ReadByte() is var version and not Version)
            throw new NotSupportedException($"This part has version {version}, but this solver reads version {Version}.");
        var role = (Role)reader.ReadByte();
        var nodes = new Node[reader.ReadInt32()];
        for (var i = 0; i < nodes.Length; i++)
        {
            var decisions = new Decision[reader.ReadInt32()];
            for (var k = 0; k < decisions.Length; k++)
                decisions[k] = new Decision((Choice)reader.ReadByte(), reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt());
            nodes[i] = new Node(decisions, reader.ReadDouble(), new float[reader.ReadInt32()], reader.ReadDouble());
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(nodes[i].Multipliers.AsSpan()));
        }

        return new SearchPart(role, nodes)
        {
            Factor = reader.ReadInt64(),
            Stream = reader.ReadUInt64(),
            Rounds = reader.ReadInt32(),
            Fruitless = reader.ReadInt32(),
            TreeCredit = reader.ReadDouble(),
        };
    }

    public Part Encode(double? lowerBound)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write([Version, (byte)Role]);
        writer.Write(Nodes.Length);
        foreach (var node in Nodes)
        {
            writer.Write(node.Decisions.Length);
            foreach (var (choice, first, second) in node.Decisions)
            {
                writer.Write((byte)choice);
                writer.Write7BitEncodedInt(first);
                writer.Write7BitEncodedInt(second);
            }

            var multipliers = bytes.Length < MostBytes ? node.Multipliers : [];
            writer.Write(node.Bound);
            writer.Write(multipliers.Length);
            writer.Write(node.Step);
            writer.Write(MemoryMarshal.AsBytes(multipliers.AsSpan()));
        }

        writer.Write(Factor);
        writer.Write(Stream);
        writer.Write(Rounds);
        writer.Write(Fruitless);
        writer.Write(TreeCredit);
        return new Part(Nodes.Length > 0 ? "tree" : "annealing", bytes.ToArray(), lowerBound);
    }
}
