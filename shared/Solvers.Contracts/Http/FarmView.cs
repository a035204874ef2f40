namespace Solvers.Contracts;

/// <summary>What a farm is doing now.</summary>
/// <param name="Queues">Every queue.</param>
/// <param name="Workers">The workers heard from in the last few seconds.</param>
/// <param name="LastHour">The number of runs that ended in each state in the last hour.</param>
/// <param name="EndedLastMinute">The number of runs that ended in the last minute.</param>
public sealed record FarmView(
    IReadOnlyList<QueueView> Queues,
    IReadOnlyList<WorkerView> Workers,
    IReadOnlyDictionary<RunState, int> LastHour,
    int EndedLastMinute);

/// <summary>A queue's parts that wait, its parts that run, and the slots of the live workers that serve it.</summary>
public sealed record QueueView(string Name, int Waiting, int Running, int Slots);

/// <summary>A live worker.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Queues">The queues that it serves.</param>
/// <param name="Slots">How many parts of each queue it takes at once.</param>
/// <param name="Threads">The threads that it gives each part.</param>
/// <param name="StartedAt">When it started.</param>
/// <param name="Doing">The parts that it holds.</param>
public sealed record WorkerView(
    string Name, IReadOnlyList<string> Queues, int Slots, int Threads, DateTimeOffset StartedAt, IReadOnlyList<WorkView> Doing);

/// <summary>A part that a worker holds, with its run's id and name.</summary>
public sealed record WorkView(Guid RunId, string? Name, string Queue, string Kind, DateTimeOffset Since);
