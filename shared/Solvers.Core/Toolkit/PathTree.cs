using System.IO.Compression;

namespace Solvers.Core.Toolkit;

/// <summary>
/// A layer of a <see cref="SparseTable"/> as a part holds it: the tree of the cheapest ways to its states. Keys and costs follow
/// from the moves, and the ways soon join as they go back, so a state takes about a byte where the table takes hundreds.
/// <para>
/// The tree is written layer by layer, with the children of each parent together and in the order of the parents. A child is
/// twice its move, plus one if it is its parent's first. Every node above the last layer has a child.
/// </para>
/// </summary>
/// <param name="history">Each layer's links.</param>
/// <param name="budget">What writing is charged to.</param>
internal sealed class PathTree(BackPointer[][] history, Budget budget)
{
    /// <summary>The nodes that one unit of work finds, sorts and compresses.</summary>
    private const int NodesPerUnit = 50;

    /// <summary>The quickest of Brotli's levels that codes the few symbols well.</summary>
    private const int Quality = 2;

    private const int Unnumbered = 0;

    /// <summary>For each state of one layer, its number in the tree plus one.</summary>
    private readonly int[] _numbers = new int[history.SkipLast(1).Select(links => links.Length).Append(1).Max()];

    /// <summary>Each layer's links, whose parents are numbered as they come in the layer before.</summary>
    public static IEnumerable<BackPointer[]> Read(byte[] data)
    {
        using var brotli = new BrotliStream(new MemoryStream(data), CompressionMode.Decompress);
        using var reader = new BinaryReader(new BufferedStream(brotli));
        for (var layers = reader.Read7BitEncodedInt(); layers > 0; layers--)
        {
            var parent = -1;
            yield return reader.ReadMany(() =>
            {
                var (move, isFirst) = Math.DivRem(reader.Read7BitEncodedInt(), 2);
                parent += isFirst;
                return new BackPointer(parent, move);
            });
        }
    }

    /// <summary>The ways to a range of the last layer's states, which is not empty.</summary>
    public byte[] Write(int from, int until)
    {
        var layers = Ancestry([.. Enumerable.Range(from, until - from)]);
        using var plain = new MemoryStream();
        using var writer = new BinaryWriter(plain);
        writer.Write7BitEncodedInt(layers.Length);
        int[] places = [0];
        foreach (var links in layers)
            places = WriteLayer(writer, links, places);
        budget.Spend(layers.Sum(links => (long)links.Length) / NodesPerUnit);

        using var packed = new MemoryStream();
        using (var brotli = new BrotliStream(packed, new BrotliCompressionOptions { Quality = Quality }))
            plain.WriteTo(brotli);
        return packed.ToArray();
    }

    /// <summary>Sorts a layer by its parents' places, by counting, writes it, and returns the places of its own nodes.</summary>
    private static int[] WriteLayer(BinaryWriter writer, BackPointer[] links, int[] parentPlaces)
    {
        var firstChild = new int[parentPlaces.Length + 1];
        foreach (var link in links)
            firstChild[parentPlaces[link.Parent] + 1]++;
        for (var parent = 1; parent < firstChild.Length; parent++)
            firstChild[parent] += firstChild[parent - 1];

        var symbols = new int[links.Length];
        foreach (var place in firstChild.AsSpan(..^1))
            symbols[place] = 1;
        var places = new int[links.Length];
        for (var node = 0; node < links.Length; node++)
        {
            places[node] = firstChild[parentPlaces[links[node].Parent]]++;
            symbols[places[node]] += 2 * links[node].Move;
        }

        writer.WriteMany(symbols, writer.Write7BitEncodedInt);
        return places;
    }

    /// <summary>For each layer, the links of the states that lead to the given ones, with the parents numbered anew.</summary>
    private BackPointer[][] Ancestry(List<int> states)
    {
        var layers = new BackPointer[history.Length][];
        for (var layer = history.Length - 1; layer >= 0; layer--)
        {
            var links = layers[layer] = new BackPointer[states.Count];
            List<int> parents = [];
            for (var node = 0; node < links.Length; node++)
            {
                var (parent, move) = history[layer][states[node]];
                if (_numbers[parent] == Unnumbered)
                {
                    parents.Add(parent);
                    _numbers[parent] = parents.Count;
                }

                links[node] = new BackPointer(_numbers[parent] - 1, move);
            }

            foreach (var parent in parents)
                _numbers[parent] = Unnumbered;
            states = parents;
        }

        return layers;
    }
}
