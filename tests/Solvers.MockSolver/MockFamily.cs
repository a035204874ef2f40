using System.Text;
using System.Text.Json;
using Solvers.Core;

namespace Solvers.MockSolver;

internal sealed record MockInstance(MockWork Work) : Instance
{
    public override string Problem => "job-shop";
}

/// <summary>
/// Stands in for the job-shop family in a worker, and sleeps where that would solve. Two cores can then hold 64 running parts,
/// and all that is measured is the farm. Unless it gossips, it uses only what release 0.1.0 had.
/// </summary>
internal sealed class MockFamily : Family<MockInstance>
{
    private const int NapMilliseconds = 10;

    /// <summary>Makes the machine's clock a bound that every worker raises, and that stays far below any makespan.</summary>
    private const double BoundPerMillisecond = 1e-9;

    public override string Name => "job-shop";

    public override IReadOnlyList<AlgorithmInfo> Algorithms { get; } = [new("mock", "J||Cmax", "Sleeps.")];

    protected override MockInstance ReadInstance(FieldReader fields)
    {
        var work = JsonSerializer.Deserialize<MockWork>(fields.RequiredText("name"))!;
        fields.IgnoreOthers();
        return new MockInstance(work);
    }

    protected override void ValidateInstance(MockInstance instance, FaultList faults)
    {
    }

    protected override CheckReport CheckSchedule(MockInstance instance, Schedule schedule) =>
        new(schedule.Entries.Max(entry => entry.End), [], []);

    protected override SolvePlan ChoosePlan(MockInstance instance, SolveOptions options) => new(Algorithms[0], "A mock.", Name);

    protected override PartOutcome SolvePart(MockInstance instance, Part part, SolveContext context)
    {
        var work = instance.Work;
        var gossip = work.Gossips ? new Gossip(context) : null;
        while (!context.Budget.ShouldYield && !(context.Budget.ElapsedSeconds >= work.Seconds))
        {
            Thread.Sleep(NapMilliseconds);
            gossip?.TakeTurn();
            if (work.Improves)
                context.Incumbent.RaiseBound(BoundPerMillisecond * Environment.TickCount64);
        }

        var opened = work.Parts is not { } parts ? context.SplitInto : part.IsWhole ? parts : 1;
        var data = new byte[work.Bytes];
        Random.Shared.NextBytes(data);
        return new PartOutcome(double.PositiveInfinity, [.. Enumerable.Repeat(new Part("mock", data, 0), opened)])
        {
            Notes = gossip?.Notes ?? [],
        };
    }

    /// <summary>Sends the names of its worker and its slice, and notes each worker that it hears.</summary>
    private sealed class Gossip(SolveContext context)
    {
        private readonly string? _worker = Environment.GetEnvironmentVariable("SOLVERS_WORKER_NAME");
        private readonly string _slice = $"{Guid.NewGuid()}";
        private readonly SortedSet<string> _notes = [];

        public IReadOnlyList<string> Notes => [.. _notes];

        public void TakeTurn()
        {
            if (context.Exchange is not { } exchange)
            {
                _notes.Add($"{_worker} has no exchange");
                return;
            }

            _notes.Add($"{_worker} knows of {exchange.Parts} parts");
            exchange.Send(Encoding.UTF8.GetBytes($"{_worker} {_slice}"));
            while (exchange.Receive() is { } bulletin)
            {
                var sender = Encoding.UTF8.GetString(bulletin).Split(' ');
                _notes.Add(sender[1] == _slice ? "a slice hears itself" : $"{_worker} hears {sender[0]}");
            }
        }
    }
}
