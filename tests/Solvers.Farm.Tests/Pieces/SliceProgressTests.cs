using System.Text;
using Solvers.Catalog;
using Solvers.Slicing;

namespace Solvers.Farm.Tests;

public sealed class SliceProgressTests
{
    private static readonly Instance Shop = InstanceJson.Parse(Encoding.UTF8.GetBytes(Samples.TinyShop));

    [Fact]
    public void Slice_ReportsWhatItFinds_AndNotWhatItHasHeard()
    {
        using var slice = new Slice(new SolvePart(Guid.NewGuid(), Guid.NewGuid(), 1, "q", 0));
        var incumbent = new Incumbent(Families.Named(Shop.Problem), Shop);
        var context = new SolveContext(new(), Solver.Plan(Shop).Algorithm, new(), incumbent) { Exchange = new(_ => { }) };
        var progress = new SliceProgress(slice, context);

        // News that comes while the part is being loaded is kept for the solver.
        slice.Hear(new RunNews(slice.Message.RunId, 8, 4, Stop: false) { Parts = 5 });
        slice.Attach(context);
        Assert.Equal((8, 4, 5), (incumbent.Objective, incumbent.LowerBound, context.Exchange.Parts));
        Assert.Null(progress.News());

        incumbent.Offer(Solver.Solve(Shop).ToSchedule()!);
        var news = progress.News();
        Assert.Equal((Samples.TinyShopOptimum, double.NegativeInfinity), (news?.Best?.Objective, news?.LowerBound));
        Assert.Null(progress.News());
        incumbent.RaiseBound(5);
        Assert.Equal(5, progress.News()?.LowerBound);

        // That report may be lost, so the last one repeats the schedule unless the farm has said that it holds one as good.
        Assert.NotNull(progress.Final().Best);
        slice.Hear(new RunNews(slice.Message.RunId, Samples.TinyShopOptimum, 5, Stop: false));
        Assert.Null(progress.Final().Best);
        Assert.Equal(5, context.Exchange.Parts);
    }
}
