using Solvers.JobShop.Algorithms.Learning;

namespace Solvers.JobShop.Algorithms.Proving;

/// <summary>
/// The short nogoods of one rung, on their way to the other threads and workers. They hold at the level that the rung has fallen
/// to, and in every cube. Its owner guards it.
/// </summary>
internal sealed class NogoodPost
{
    /// <summary>The nogoods that wait for other threads. One that falls further behind misses the oldest.</summary>
    private const int MostPosted = 20_000;

    /// <summary>Every worker has to watch what all the others send, so only short nogoods go, and about 40 kB of them.</summary>
    private const int LongestTold = 10;
    private const int MostToldAtoms = 10_000;

    /// <summary>The author is null for a nogood from another worker.</summary>
    private readonly List<(object? Author, Nogood Nogood)> _posted = [];
    private int _dropped;
    private int _told;

    private int Count => _dropped + _posted.Count;

    public void Clear()
    {
        _posted.Clear();
        (_dropped, _told) = (0, 0);
    }

    /// <summary>Posts a search's new nogoods and hands it those of others after a count. Returns the new count.</summary>
    public int Exchange(LazyClauseSearch search, int seen)
    {
        foreach (var (_, nogood) in _posted.Skip(seen - _dropped).Where(post => post.Author != search))
            search.Receive(nogood);
        Post(search, search.Outbox);
        search.Outbox.Clear();
        return Count;
    }

    public void Post(object? author, IEnumerable<Nogood> nogoods)
    {
        _posted.AddRange(nogoods.Select(nogood => (author, nogood)));
        if (_posted.Count <= MostPosted)
            return;
        _posted.RemoveRange(0, MostPosted / 2);
        _dropped += MostPosted / 2;
    }

    /// <summary>The shortest of those that this worker has learnt since the last call.</summary>
    public Nogood[] TakeNews()
    {
        var atoms = 0;
        Nogood[] news =
        [
            .. _posted.Skip(_told - _dropped).Where(post => post.Author is not null).Select(post => post.Nogood)
                .Where(nogood => nogood.Atoms.Length <= LongestTold)
                .OrderBy(nogood => nogood.Atoms.Length).TakeWhile(nogood => (atoms += nogood.Atoms.Length) <= MostToldAtoms),
        ];
        _told = Count;
        return news;
    }
}
