using System.Text;
using System.Text.Json;
using Solvers.Catalog;
using Solvers.Core;
using Solvers.JobShop;

namespace Solvers.Benchmarks.RealShops;

internal sealed class ShopSetsSuite : Suite
{
    private const double Seconds = 10;

    private static readonly string[] Sets =
        ["flexible", "flexible-setups", "weighted-tardiness", "just-in-time", "operators", "no-wait", "one-machine"];

    public override string Name => "shops";

    public override string Description =>
        "Published real shops in 10 s: the excess over the best known, proofs and bounds. --only matches SET/INSTANCE.";

    public override void Run(SuiteSettings settings)
    {
        List<(string Set, List<(Outcome Ours, Outcome? Peer)> Rows)> sets = [];
        foreach (var set in Sets)
        {
            var cases = settings.Sample(File.ReadLines(settings.PathOf($"shops/{set}.jsonl")).Select(Published.Parse)
                .Where(known => settings.Includes($"{set}/{known.Instance.Name}"))).ToList();
            if (cases.Count == 0)
                continue;
            var table = new Table(
                set, "best", "ours", "excess", "bound", "seconds", "CP-SAT", "excess", "bound", "seconds", "remark");
            sets.Add((set, cases.ConvertAll(known => Race(known, settings, table))));
        }

        var summary = new Table(
            "set", "instances", "excess", "proofs", "bound", "CP-SAT excess", "proofs", "bound", "without a schedule");
        foreach (var (set, rows) in sets)
        {
            var (ours, peer) = (rows.ConvertAll(row => row.Ours), rows.Select(row => row.Peer).OfType<Outcome>().ToList());
            var missing = $"{ours.Count(each => each.Excess is null)} and {peer.Count(each => each.Excess is null)}";
            summary.Row([set, rows.Count, .. Means(ours), .. Means(peer), missing]);
        }

        Console.WriteLine("\nA bound is given as a share of the best known. Where that is 0, any cost is an excess of 100%.");
    }

    private static object?[] Means(List<Outcome> outcomes) => outcomes.Count == 0
        ? [null, null, null]
        :
        [
            Table.Percent(outcomes.Average(each => each.Excess)), outcomes.Count(each => each.IsProved),
            Table.Percent(outcomes.Average(each => each.BoundShare)),
        ];

    private (Outcome, Outcome?) Race(Published known, SuiteSettings settings, Table table)
    {
        var result = Solver.Solve(known.Instance, settings.OptionsFor(Seconds));
        var ours = known.Judge(result.Objective, result.LowerBound ?? 0, result.Status == SolveStatus.Optimal);
        var run = settings.WithPeer ? RealShopPeer.AtItsBest(new PeerShop(known.Instance), settings, Seconds) : null;
        var peer = run is null ? null : known.Judge(run.Objective, run.LowerBound, run.Proved);
        var slack = RealShopPeer.Slack(known.Upper);
        var remark = result.LowerBound > Math.Min(known.Upper, run?.Objective ?? known.Upper) + slack ? "FAULT: bound too high"
            : result.Objective < Math.Max(known.Lower ?? 0, run?.LowerBound ?? 0) - slack ? "FAULT: under a bound"
            : result.Objective < known.Upper - slack ? "better than the list"
            : "";
        HasFailed |= remark.StartsWith("FAULT", StringComparison.Ordinal);
        table.Row(
            known.Instance.Name, known.Upper, result.Objective, Table.Percent(ours.Excess), result.LowerBound, result.Seconds,
            run?.Objective, Table.Percent(peer?.Excess), run?.LowerBound, run?.Seconds, remark);
        return (ours, peer);
    }

    private sealed record Outcome(double? Excess, double BoundShare, bool IsProved);

    private sealed record Published(double? Lower, double Upper, JobShopInstance Instance)
    {
        public static Published Parse(string line)
        {
            var fields = JsonElement.Parse(line);
            return new Published(
                fields.GetProperty("lower").Deserialize<double?>(),
                fields.GetProperty("upper").GetDouble(),
                (JobShopInstance)InstanceJson.Parse(Encoding.UTF8.GetBytes(fields.GetProperty("instance").GetRawText())));
        }

        public Outcome Judge(double? objective, double bound, bool isProved) => Upper > 0
            ? new Outcome(objective / Upper - 1, Math.Max(0, bound) / Upper, isProved)
            : new Outcome(objective is { } value ? Math.Sign(value) : null, 1, isProved);
    }
}
