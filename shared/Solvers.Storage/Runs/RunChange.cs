namespace Solvers.Storage;

/// <summary>What a committed transaction did to a run, for those who pass news on or count it.</summary>
/// <param name="Run">The run as it now stands.</param>
/// <param name="Started">Its first slice began.</param>
/// <param name="Improved">Its objective or its bound got better.</param>
/// <param name="Ended">It reached its final state.</param>
/// <param name="Retries">The number of its parts' attempts that failed.</param>
/// <param name="Parts">The number of its open parts.</param>
/// <param name="ConcernsWorkers">Some worker holds a part of it, and should learn of this at once.</param>
internal sealed record RunChange(Run Run, bool Started, bool Improved, bool Ended, int Retries, int Parts, bool ConcernsWorkers);
