namespace Solvers.Core.Toolkit;

/// <summary>
/// The table of a forward dynamic programme that keeps only the states that it reaches. It holds the keys and costs of the last
/// layer, and the links of all. One table serves many searches, because collecting large arrays stops every thread.
/// </summary>
/// <param name="words">The length of a key.</param>
/// <param name="layers">The moves from the first state to a last one.</param>
internal sealed class SparseTable(int words, int layers)
{
    private const double BytesPerLink = 8;

    private readonly BackPointer[][] _history = [.. Enumerable.Repeat(Array.Empty<BackPointer>(), layers)];
    private StateLayer _next = new(words);
    private double _memoryBytes;
    private double _linkBytes;

    /// <summary>The memory that is left for the next layer.</summary>
    private double _room;

    /// <summary>The last layer that is complete.</summary>
    public StateLayer Last { get; private set; } = new(words);

    /// <summary>The moves that lead to each state of <see cref="Last"/>.</summary>
    public int Depth { get; private set; }

    public double Bytes => _linkBytes + Last.Bytes + _next.Bytes;

    /// <summary>Whether there is another layer to fill, and a state to fill it from.</summary>
    public bool IsOpen => Depth < layers && Last.Count > 0;

    /// <summary>Starts over from one state, whose key and cost are 0.</summary>
    public void Start(double memoryBytes)
    {
        _memoryBytes = memoryBytes;
        Depth = 0;
        Last.Clear(1);
        Last.Add(new long[words], 0, default, memoryBytes);
        OpenLayer();
    }

    /// <summary>Keeps a way to a state of the next layer, if it is the cheapest. Returns false if the memory is full.</summary>
    public bool Add(ReadOnlySpan<long> key, double cost, BackPointer link) => _next.Add(key, cost, link, _room);

    /// <summary>Makes the next layer the last.</summary>
    public void CompleteLayer()
    {
        (Last, _next) = (_next, Last);
        ref var links = ref _history[Depth++];
        if (links.Length < Last.Count)
        {
            _linkBytes -= BytesPerLink * links.Length;
            links = new BackPointer[Last.Count + Last.Count / 2];
            _linkBytes += BytesPerLink * links.Length;
        }

        Last.Links.CopyTo(links);
        OpenLayer();
    }

    /// <summary>The moves of the cheapest way to a state of the last layer.</summary>
    public int[] PathTo(int state)
    {
        var path = new int[Depth];
        for (var layer = Depth - 1; layer >= 0; layer--)
            (state, path[layer]) = _history[layer][state];
        return path;
    }

    /// <summary>
    /// Cuts the last layer into at most so many shares, each as a <see cref="PathTree"/>. States that were reached one after
    /// another are alike, so they stay together, and what follows from them can still meet.
    /// </summary>
    public byte[][] Save(int shares, Budget budget)
    {
        shares = Math.Min(shares, Last.Count);
        var tree = new PathTree(_history[..Depth], budget);
        int FirstOf(int share) => (int)((long)Last.Count * share / shares);
        return [.. Enumerable.Range(0, shares).Select(share => tree.Write(FirstOf(share), FirstOf(share + 1)))];
    }

    /// <summary>Fills a table that has just started with a share that was saved. Returns false if a move does.</summary>
    /// <param name="share">The share.</param>
    /// <param name="follow">Makes one move from a state of <see cref="Last"/>, and calls <see cref="Add"/> at any cost.</param>
    public bool Restore(byte[] share, Func<BackPointer, bool> follow)
    {
        foreach (var links in PathTree.Read(share))
        {
            if (!Array.TrueForAll(links, follow.Invoke))
                return false;
            if (_next.Count != links.Length)
                throw new InvalidDataException("This part is damaged: its moves do not fit the instance. Submit the run again.");
            CompleteLayer();
        }

        return true;
    }

    private void OpenLayer()
    {
        _room = _memoryBytes - _linkBytes - Last.Bytes;
        _next.Clear(Last.Count);
    }
}
