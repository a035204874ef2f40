namespace Solvers.DueWindow.Algorithms;

/// <summary>
/// A range of leads, which are the times by which machines start before the window. In some optimum no two leads differ by more
/// than the longest job: otherwise the first job of the earliest machine could go before the first of the other, where it ends
/// nearer to the window and starts no earlier. So the schedules whose greatest lead lies in a band need only that band and the
/// longest job's length before it.
/// </summary>
internal readonly record struct LeadBand(long First, long Count)
{
    public static LeadBand Read(byte[] checkpoint)
    {
        using var reader = new BinaryReader(new MemoryStream(checkpoint));
        return new LeadBand(reader.ReadInt64(), reader.ReadInt64());
    }

    public byte[] Write()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(First);
        writer.Write(Count);
        return stream.ToArray();
    }

    /// <summary>At most so many of the first leads, and the rest.</summary>
    public (LeadBand Front, LeadBand Back) Cut(long count) =>
        count >= Count ? (this, new(First + Count, 0)) : (new(First, count), new(First + count, Count - count));

    /// <summary>Even shares: at most so many, and no more than it takes bands of a width to cover it.</summary>
    public IEnumerable<LeadBand> Divide(int most, long width)
    {
        var rest = this;
        for (var shares = Math.Min(most, (Count + width - 1) / width); shares > 0; shares--)
        {
            (var share, rest) = rest.Cut(rest.Count / shares);
            yield return share;
        }
    }
}
