using Solvers.Core.Resources;

namespace Solvers.Compressible;

internal static class CompressibleModel
{
    /// <summary>The jobs of a valid instance, as jobs without growth.</summary>
    public static LinearJobs Of(CompressibleInstance instance)
    {
        var ids = instance.JobIds();
        return new LinearJobs
        {
            Ids = ids,
            Longest = [.. instance.Jobs.Select(job => job.Duration)],
            Growth = new double[ids.Length],
            Compression = [.. instance.Jobs.Select(job => job.MaxResource > 0 ? job.Compression : 0)],
            Cap = [.. instance.Jobs.Select(job => job.Compression > 0 ? job.MaxResource : 0)],
            Weight = [.. instance.Jobs.Select(job => job.Weight)],
            Precedences = instance.HasPrecedences() ? new Precedences(instance.Predecessors(ids)) : null,
        };
    }
}
