using Solvers.JobShop.Algorithms.Proving;

namespace Solvers.JobShop.Algorithms.Coordination;

/// <summary>What a <see cref="Portfolio"/> runs on one kind of shop, in one slice.</summary>
internal interface IPortfolioEngine
{
    IProofBoard Board { get; }

    /// <summary>The best objective known anywhere.</summary>
    double Objective { get; }

    IScheduleSearch Search { get; }

    /// <summary>The work in some multiple of which the search settles on a good schedule.</summary>
    double SettlingWork { get; }

    /// <summary>A relaxation that is worth some of the time, if there is one.</summary>
    IBoundSearch? Relaxation { get; }

    /// <summary>The memory that a prover needs at least; as large as can be if the shop is too large for one.</summary>
    long BytesPerProver { get; }

    IProofModel NewProofModel();

    /// <summary>Gives a run that has just begun a quick schedule and a bound.</summary>
    void Prepare();

    void PublishIfDue();

    /// <summary>Writes the best schedule for a bulletin, if it was found here since the last one.</summary>
    void TellBest(BinaryWriter writer);

    void HearBest(BinaryReader reader);
}
