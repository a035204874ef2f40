using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Coordination;

namespace Solvers.JobShop.Algorithms.ShopSearch;

/// <summary>Lets one search work until the scoreboard has a valid schedule, and then another, which needs one.</summary>
internal sealed class FromFirstSchedule(PlantScoreboard board, IScheduleSearch finder, IScheduleSearch improver) : IScheduleSearch
{
    public long BytesPerThread => finder.BytesPerThread + improver.BytesPerThread;

    public ISearchThread Join(int member, SeededRandom random) =>
        new Thread(board, board.Best is null ? finder.Join(member, random) : null, improver.Join(member, random));

    public void Write(BinaryWriter writer, bool withSchedules)
    {
        finder.Write(writer, withSchedules && board.Best is null);
        improver.Write(writer, withSchedules);
    }

    public void Read(BinaryReader reader)
    {
        finder.Read(reader);
        improver.Read(reader);
    }

    public void Tell(BinaryWriter writer) => improver.Tell(writer);

    public void Hear(BinaryReader reader) => improver.Hear(reader);

    private sealed class Thread(PlantScoreboard board, ISearchThread? finder, ISearchThread improver) : ISearchThread
    {
        public long TakeTurn(long allowance) => (board.Best is null ? finder! : improver).TakeTurn(allowance);

        public void Pause()
        {
            finder?.Pause();
            improver.Pause();
        }
    }
}
