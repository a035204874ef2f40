using System.ComponentModel.DataAnnotations;
using Solvers.Catalog;
using Solvers.Slicing;

namespace Solvers.Hosting;

/// <summary>
/// Every setting of every service. Each is read from the variable that <see cref="SettingsReader.VariableOf"/> names, and
/// docs/operations.md describes them all. It is a class, because a record would print its keys and passwords.
/// </summary>
internal sealed class FarmSettings
{
    /// <summary>The addresses to listen on.</summary>
    public IReadOnlyList<string> Urls { get; set; } = ["http://127.0.0.1:5080"];

    /// <summary>A PostgreSQL connection string.</summary>
    public string? Database { get; set; }

    /// <summary>The most connections that the process keeps to PostgreSQL, unless the connection string says.</summary>
    [Range(2, 1000)]
    public int DatabaseConnections { get; set; } = 10;

    /// <summary>An amqp:// or amqps:// address, or one for each node of a cluster.</summary>
    public string? Broker { get; set; }

    /// <summary>Where Results passes submissions on to.</summary>
    public IReadOnlyList<string> SubmissionUrls { get; set; } = [];

    public IReadOnlyList<string> ReadKeys { get; set; } = [];

    public IReadOnlyList<string> SubmitKeys { get; set; } = [];

    public string WorkerName { get; set; } = $"{Environment.MachineName}-{Environment.ProcessId}";

    public IReadOnlyList<string> Queues { get; set; } = Families.Queues;

    /// <summary>How many parts of each queue a worker takes at once.</summary>
    [Range(1, 1024)]
    public int Slots { get; set; } = 1;

    /// <summary>The threads for each part; by default the cores shared out among the slots.</summary>
    [Range(1, 1024)]
    public int? Threads { get; set; }

    /// <summary>The most that the process's heap may take; by default what the machine or the container allows.</summary>
    [Range(128, int.MaxValue)]
    public int? MemoryMb { get; set; }

    [Range(0.05, 600)]
    public double SliceSeconds { get; set; } = Pacing.Default.UsualSeconds;

    /// <summary>The limit on work that cannot stop halfway. It must stay under the broker's consumer timeout.</summary>
    [Range(0.05, 86_400)]
    public double LongestSliceSeconds { get; set; } = Pacing.Default.LongestSeconds;

    /// <summary>How long a part may be unaccounted for before it is sent again, and a silent client hold a lock.</summary>
    [Range(3, 3600.0)]
    public double LostAfterSeconds { get; set; } = 30;

    /// <summary>How long an answer or an event is offered to a queue that is missing or full.</summary>
    [Range(1, 1e9)]
    public double KeepUndeliveredSeconds { get; set; } = 24 * 3600;

    /// <summary>How long ended runs are kept; by default for ever.</summary>
    [Range(1e-6, 36_500)]
    public double? RetentionDays { get; set; }

    [Range(1, 2000)]
    public int MaxBodyMb { get; set; } = 256;

    [Range(1, int.MaxValue)]
    public int MaxJobs { get; set; } = 2_500_000;

    [Range(1, 1e9)]
    public double MaxTimeLimit { get; set; } = 7 * 24 * 3600;

    [Range(1, 1_000_000)]
    public int MaxBatchRuns { get; set; } = 10_000;

    [Range(1, 100_000_000)]
    public int MaxUnfinishedRuns { get; set; } = 100_000;

    [Range(1, 10_000_000)]
    public int MaxRequestsPerSecond { get; set; } = 5000;

    /// <summary>The folder of an embedded farm, which needs neither <see cref="Database"/> nor <see cref="Broker"/>.</summary>
    public string? DataFolder { get; private init; }

    public bool IsEmbedded => DataFolder is not null;

    public bool HasKeys => ReadKeys.Count + SubmitKeys.Count > 0;

    public int ThreadsPerSlot => Threads ?? Math.Max(1, Environment.ProcessorCount / Slots);

    public long MaxBodyBytes => (long)MaxBodyMb << 20;

    public long MemoryBytes => MemoryMb is { } megabytes ? (long)megabytes << 20 : GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static FarmSettings Embedded(string dataFolder) => new() { DataFolder = Path.GetFullPath(dataFolder) };
}
