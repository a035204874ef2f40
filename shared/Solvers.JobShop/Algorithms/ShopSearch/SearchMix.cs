using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Coordination;

namespace Solvers.JobShop.Algorithms.ShopSearch;

/// <summary>
/// Several searches that take turns in given shares of the work, and meet through the scoreboard's best schedule.
/// </summary>
internal sealed class SearchMix(params (IScheduleSearch Search, double Share)[] members) : IScheduleSearch
{
    public long BytesPerThread => members.Sum(member => member.Search.BytesPerThread);

    public ISearchThread Join(int member, SeededRandom random) =>
        new Thread(Array.ConvertAll(members, mixed => (mixed.Search.Join(member, random), mixed.Share)));

    public void Write(BinaryWriter writer, bool withSchedules) =>
        Array.ForEach(members, member => member.Search.Write(writer, withSchedules));

    public void Read(BinaryReader reader) => Array.ForEach(members, member => member.Search.Read(reader));

    public void Tell(BinaryWriter writer) => Array.ForEach(members, member => member.Search.Tell(writer));

    public void Hear(BinaryReader reader) => Array.ForEach(members, member => member.Search.Hear(reader));

    private sealed class Thread((ISearchThread Thread, double Share)[] threads) : ISearchThread
    {
        private readonly double[] _served = new double[threads.Length];

        public long TakeTurn(long allowance)
        {
            var next = Array.IndexOf(_served, _served.Min());
            var work = threads[next].Thread.TakeTurn(allowance);
            _served[next] += work / threads[next].Share;
            return work;
        }

        public void Pause() => Array.ForEach(threads, mixed => mixed.Thread.Pause());
    }
}
