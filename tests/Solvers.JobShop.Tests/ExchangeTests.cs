using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Coordination;
using Solvers.JobShop.Algorithms.Learning;
using Solvers.JobShop.Algorithms.Proving;
using Solvers.JobShop.Algorithms.TabuAndLearning;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Tests;

/// <summary>What the workers of one run tell each other.</summary>
public class ExchangeTests
{
    public static TheoryData<string> Kinds => ["classic", "flexible", "plant"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AWorkerThatHearsAnother_HoldsItsBestScheduleAtOnce(string kind)
    {
        var instance = kind switch
        {
            "classic" => Shops.Classic(1, 15, 15),
            "flexible" => Shops.Classic(1, 15, 15, JobShopObjective.TotalTardiness),
            _ => WithWaits(Shops.Classic(1, 15, 10, JobShopObjective.TotalTardiness)),
        };
        List<byte[]> bulletins = [];
        var teller = Slice(instance, work: 300_000, new Exchange(bulletins.Add) { Parts = 2 });
        var exchange = new Exchange(_ => { }) { Parts = 2 };
        bulletins.ForEach(exchange.Deliver);

        var (listener, loner) = (Slice(instance, work: 30_000, exchange), Slice(instance, work: 30_000, null));

        Assert.True(teller.Objective < loner.Objective);
        Assert.InRange(listener.Objective, 0, teller.Objective);
    }

    [Fact]
    public void ElitesThatAreHeard_JoinThePopulation_AndAreNotToldAgain()
    {
        var instance = Shops.Classic(1, 10, 10);
        var (one, other) = (Population(instance), Population(instance));
        var elite = Shops.AnyOrder(new Problem(instance).Shop, new SeededRandom(seed: 1));
        one.Add(elite);

        other.Hear(ReaderOf(one.Tell));

        var held = ReaderOf(writer => other.Write(writer, withOrders: true));
        held.ReadBytes(4 * sizeof(double));
        var shop = new Problem(instance).Shop;
        Assert.Equal(0, new EliteOrder(shop, Assert.Single(held.ReadLists())).DistanceTo(new EliteOrder(shop, elite)));
        Assert.Empty(ReaderOf(other.Tell).ReadLists());
        Assert.Empty(ReaderOf(one.Tell).ReadLists());
    }

    [Theory]
    [InlineData(1200, 1100, true)]
    [InlineData(1200, 1200, true)]
    [InlineData(1100, 1200, false)]
    public void ANogood_IsTakenOnlyAtItsOwnLevelAndBelow(double toldAt, double heardAt, bool isTaken)
    {
        var shop = new Shop([1, 1], [0, 0], [[], []]);
        LazyClauseSearch Search()
        {
            var search = new LazyClauseSearch(shop, 1 << 20);
            search.Narrow(new Windows([0, 0], [-9, -9]));
            return search;
        }

        // The nogood says that no schedule starts an operation at 0 or later, so whoever takes it refutes everything.
        var (teller, author) = (ProofAt(toldAt), Search());
        author.Outbox.Add(new Nogood([new Atom(0, 0)], 1));
        teller.Exchange(author, 0);
        var (listener, search) = (ProofAt(heardAt), Search());

        listener.Hear(ReaderOf(teller.Tell));
        listener.Exchange(search, 0);

        Assert.Equal(isTaken ? Verdict.Refuted : Verdict.Fits, search.Run([], 1000));
    }

    /// <summary>Only provers run, since a tabu search would hide a schedule that a foreign nogood wrongly rules out.</summary>
    [Fact]
    public void ProversOnRungsOfTheirOwn_ThatHearEachOther_NeverPassTheOptimum()
    {
        var heard = 0L;
        for (var seed = 0; seed < 10; seed++)
        {
            var instance = Shops.Classic(seed, 10, 9);
            var optimum = Shops.Solve(instance);
            var workers = Enumerable.Range(0, 3).Select(index =>
            {
                var board = BoardOf(instance);
                board.Submit(Shops.AnyOrder(board.Problem.Shop, new SeededRandom(seed, index)));
                var proof = new DestructiveLowerBound(board);
                return (Board: board, Proof: proof,
                    Prover: new CubeProver(board, new WindowsProofModel(board, _ => { }), proof, 1 << 26));
            }).ToList();
            for (var turn = 0; workers.Exists(worker => !worker.Proof.IsFinished); turn++)
            {
                var (_, proof, prover) = workers[turn % workers.Count];
                if (proof.IsFinished)
                    continue;
                prover.TakeTurn(300 << (turn % workers.Count));
                using var bulletin = ReaderOf(proof.Tell);
                heard += bulletin.BaseStream.Length - 1;
                foreach (var other in workers.Where(other => other.Proof != proof))
                {
                    bulletin.BaseStream.Position = 0;
                    other.Proof.Hear(bulletin);
                }
            }

            Assert.Equal(SolveStatus.Optimal, optimum.Status);
            Assert.All(workers, worker => Assert.Equal(optimum.Objective, worker.Board.Objective));
        }

        Assert.True(heard > 10_000, $"Only {heard} bytes of nogoods were told.");
    }

    private static JobShopInstance WithWaits(JobShopInstance instance) => instance with
    {
        Jobs =
        [
            .. instance.Jobs.Select(job => job with
            {
                Operations = [.. job.Operations.Select((step, index) => index == 1 ? step with { MaxWait = 200 } : step)],
            }),
        ],
    };

    private static Incumbent Slice(JobShopInstance instance, long work, Exchange? exchange)
    {
        var (incumbent, options) = (new Incumbent(Shops.Family, instance), new SolveOptions());
        var algorithm = Shops.Family.Plan(instance, options).Algorithm;
        var context = new SolveContext(options, algorithm, new Budget { Work = work }, incumbent) { Exchange = exchange };
        Shops.Family.Solve(instance, Part.Whole, context);
        return incumbent;
    }

    private static Scoreboard BoardOf(JobShopInstance instance) => new(
        new Problem(instance),
        new SolveContext(new SolveOptions(), Shops.Family.Algorithms[0], new Budget(), new Incumbent(Shops.Family, instance)));

    private static PathRelinkingPopulation Population(JobShopInstance instance)
    {
        var board = BoardOf(instance);
        return new PathRelinkingPopulation(board.Problem.Shop, board, () => board.Target.Windows, () => null);
    }

    /// <summary>A proof whose rung is under way at a level.</summary>
    private static DestructiveLowerBound ProofAt(double level)
    {
        var proof = new DestructiveLowerBound(new FixedBoard(level));
        int[]? cube = null;
        Assert.Equal(level, proof.Enter(ref cube).Level);
        return proof;
    }

    private static BinaryReader ReaderOf(Action<BinaryWriter> write) =>
        new(new MemoryStream(new PartCodec(Version: 1, VersionBytes: 0).Write(write)));

    private sealed class FixedBoard(double level) : IProofBoard
    {
        public Budget Budget { get; } = new();

        public int Workers => 2;

        public double LowerBound => level;

        public double Level => level;

        public bool Settles(double bound) => bound > level;

        public double BoundAbove(double refuted) => refuted + 1;

        public void Refute(double refuted) => throw new InvalidOperationException("No rung ends here.");
    }
}
