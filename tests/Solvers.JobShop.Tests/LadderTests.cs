using Solvers.Core;
using Solvers.JobShop.Algorithms.Proving;

namespace Solvers.JobShop.Tests;

/// <summary>The choice of levels, against a proof whose work is known: it grows fourfold over a step, from level 1,000.</summary>
public class LadderTests
{
    private const int Turn = 2000;

    [Theory]
    [InlineData(6)]
    [InlineData(13)]
    [InlineData(40)]
    public void AProofInReach_CostsLessThanTwiceItsTopRung(int step)
    {
        for (var top = 1000 + 5 * step; top < 1000 + 8 * step; top += step / 3)
        {
            var board = new Board(top + 0.5, new Budget { Work = 1_000_000_000 });
            Assert.Equal(top + 1, Climb(board, step));
            Assert.InRange(board.Budget.WorkDone / WorkAt(top, step), 1, 2);
        }
    }

    [Theory]
    [InlineData(6)]
    [InlineData(13)]
    [InlineData(40)]
    public void AProofOutOfReach_EndsAtALevelThatTakesMuchOfTheTime(int step)
    {
        for (var work = 10_000_000L; work < 200_000_000; work += work / 2)
        {
            var board = new Board(1000.5 + 14 * step, new Budget { Work = work });
            Assert.InRange(WorkAt(Climb(board, step) - 1, step) / work, 0.25, 1);
        }
    }

    private static double WorkAt(double level, int step) => 1000 * Math.Pow(4, Math.Max(0, Math.Floor(level) - 1000) / step);

    private static double Climb(Board board, int step)
    {
        var ladder = new Ladder(board);
        while (!board.Settles(board.LowerBound) && !board.Budget.IsExhausted)
        {
            ladder.StartRung(board.LowerBound);
            while (ladder.Work < WorkAt(ladder.Level, step) && !board.Budget.IsExhausted)
            {
                board.Budget.Spend(Turn);
                ladder.Spend(Turn, board.LowerBound, isShared: false);
            }

            if (ladder.Work < WorkAt(ladder.Level, step))
                break;
            ladder.EndRung(board.LowerBound);
            board.Refute(ladder.Level);
        }

        return board.LowerBound;
    }

    private sealed class Board(double level, Budget budget) : IProofBoard
    {
        public Budget Budget => budget;

        public int Workers => 1;

        public double LowerBound { get; private set; } = 980;

        public double Level => level;

        public bool Settles(double bound) => bound > level;

        public double BoundAbove(double refuted) => Math.Floor(refuted) + 1;

        public void Refute(double refuted) => LowerBound = BoundAbove(refuted);
    }
}
