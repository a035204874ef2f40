using Solvers.Core;
using Solvers.JobShop.Algorithms.Proving;

namespace Solvers.JobShop.Algorithms.Coordination;

/// <summary>
/// Keeps one slice in touch with the run's others. A bulletin holds the best schedule if it is new, the search's new elite
/// schedules, and the proof's best new nogoods. One thread at a time may call it.
/// </summary>
internal sealed class Correspondent(Exchange exchange, IPortfolioEngine engine, DestructiveLowerBound proof)
{
    /// <summary>Reading or writing this much takes about one unit of work.</summary>
    private const int BytesPerWork = 100;

    /// <summary>A bulletin needs no version, since only the build that wrote it hears it.</summary>
    private static readonly PartCodec Codec = new(Version: 1, VersionBytes: 0);

    private readonly Budget _budget = engine.Board.Budget;
    private double _nextAt;

    /// <summary>Takes in what has come, and sends a bulletin if one is due.</summary>
    public void KeepInTouch()
    {
        while (!_budget.ShouldYield && exchange.Receive() is { } bulletin)
            Hear(bulletin);
        if (_budget.WorkDone >= _nextAt)
            Tell();
    }

    /// <summary>Sends what is new, if anything is. A section without news is a single 0.</summary>
    public void Tell()
    {
        if (exchange.Parts == 1)
            return;
        var bulletin = Codec.Write(writer =>
        {
            engine.TellBest(writer);
            proof.Tell(writer);
            engine.Search.Tell(writer);
        });
        if (bulletin.AsSpan().ContainsAnyExcept((byte)0))
            exchange.Send(bulletin);
        _nextAt = _budget.WorkDone + _budget.Threads * exchange.PauseAfter(bulletin.Length);
        _budget.Spend(1 + bulletin.Length / BytesPerWork);
    }

    private void Hear(byte[] bulletin)
    {
        using var reader = Codec.Open(bulletin);
        engine.HearBest(reader);
        proof.Hear(reader);
        engine.Search.Hear(reader);
        _budget.Spend(1 + bulletin.Length / BytesPerWork);
    }
}
