using System.Text.RegularExpressions;
using Solvers.Core;

namespace Solvers.Benchmarks.JobShop;

internal sealed partial class ProofSuite : JobShopSuite
{
    private const double Seconds = 20;

    public override string Name => "job-shop-proofs";

    public override string Description => "The time to prove classic and penalty shops optimal, with at most 20 s for each.";

    public override void Run(SuiteSettings settings)
    {
        var table = new Table("instance", "ours", "seconds", "proved", "CP-SAT", "seconds", "proved");
        var rows = new List<(SolveResult Ours, PeerResult? Peer)>();
        foreach (var instance in Published(settings, Provable().IsMatch).Select(pair => pair.Instance)
            .Concat(Generated(settings).Where(instance => Provable().IsMatch(instance.Name!))))
        {
            var (ours, peer) = (Solve(instance, settings, Seconds), Peer(instance, settings, Seconds));
            rows.Add((ours, peer));
            table.Row(instance.Name, ours.Objective, ours.Seconds, ours.Status == SolveStatus.Optimal, peer?.Objective,
                peer?.Seconds, peer?.Proved);
        }

        table.Row(
            $"all {rows.Count}", "", rows.Sum(row => row.Ours.Seconds), rows.Count(row => row.Ours.Status == SolveStatus.Optimal),
            "", rows.Sum(row => row.Peer?.Seconds), rows.Count(row => row.Peer?.Proved == true));
    }

    [GeneratedRegex("^(ft|abz[56]|la[01]|la20|orb|penalty-10x10|penalty-15x15)")]
    private static partial Regex Provable();
}
