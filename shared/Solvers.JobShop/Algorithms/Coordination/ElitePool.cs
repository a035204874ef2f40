using Solvers.Core.Toolkit;

namespace Solvers.JobShop.Algorithms.Coordination;

/// <summary>
/// The members of a population. They must keep a distance from each other that shrinks to nothing over a round, as in
/// Constantino and Segura, "A parallel memetic algorithm with explicit management of diversity for the job shop scheduling
/// problem" (2022). Its owner guards it.
/// </summary>
/// <param name="distance">Between two members.</param>
/// <param name="cost">A member's cost just now.</param>
internal sealed class ElitePool<T>(Func<T, T, double> distance, Func<T, double> cost)
    where T : class
{
    private readonly List<T> _members = [];

    /// <summary>From each member to those before it. They are measured when first needed.</summary>
    private readonly List<List<double>> _distances = [];

    /// <summary>The members that were found here since the last bulletin.</summary>
    private readonly List<T> _news = [];

    /// <summary>The oldest first.</summary>
    public IReadOnlyList<T> Members => _members;

    /// <summary>The mean distance when the pool was first full; 0 until then.</summary>
    public double Spread { get; set; }

    public void Clear()
    {
        _members.Clear();
        _distances.Clear();
        _news.Clear();
        Spread = 0;
    }

    /// <summary>Takes a member without making room for it.</summary>
    public void Add(T member, bool isNews = false)
    {
        _members.Add(member);
        if (isNews)
            _news.Add(member);
    }

    /// <summary>While there are too many, the worse of two close members goes, or else the worst.</summary>
    /// <param name="capacity">At least 1.</param>
    /// <param name="apart">The share of the spread within which two are close.</param>
    public void Cull(int capacity, double apart)
    {
        while (_members.Count > capacity)
        {
            for (var next = _distances.Count; next < _members.Count; next++)
                _distances.Add([.. _members.Take(next).Select(earlier => distance(_members[next], earlier))]);
            if (Spread == 0)
                Spread = _distances.SelectMany(row => row).Average();
            var (older, newer, gap) = ClosestPair();
            RemoveAt(gap <= apart * Spread
                ? Worse(older, newer)
                : Enumerable.Range(0, _members.Count).Aggregate(Worse));
        }
    }

    /// <summary>Two different members, by chance. There must be two.</summary>
    public (T First, T Second) Parents(SeededRandom random)
    {
        var index = random.Next(_members.Count);
        return (_members[index], _members[(index + random.Between(1, _members.Count - 1)) % _members.Count]);
    }

    /// <summary>The best members, the best first.</summary>
    public T[] Best(int most) => [.. _members.OrderBy(cost).Take(most)];

    /// <summary>The best of the members that other workers have not heard of. The rest of those are not offered again.</summary>
    public T[] TakeNews(int most)
    {
        T[] news = [.. _news.OrderBy(cost).Take(most)];
        _news.Clear();
        return news;
    }

    /// <summary>The newer wins a tie, so that the population drifts across a plateau.</summary>
    private int Worse(int older, int newer) => cost(_members[newer]) > cost(_members[older]) ? newer : older;

    private (int Older, int Newer, double Gap) ClosestPair()
    {
        var closest = (Older: 0, Newer: 0, Gap: double.PositiveInfinity);
        for (var newer = 1; newer < _distances.Count; newer++)
        {
            var row = _distances[newer];
            for (var older = 0; older < newer; older++)
            {
                if (row[older] < closest.Gap)
                    closest = (older, newer, row[older]);
            }
        }

        return closest;
    }

    private void RemoveAt(int index)
    {
        _news.Remove(_members[index]);
        _members.RemoveAt(index);
        _distances.RemoveAt(index);
        for (var later = index; later < _distances.Count; later++)
            _distances[later].RemoveAt(index);
    }
}
