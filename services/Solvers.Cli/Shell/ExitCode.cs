namespace Solvers.Cli;

/// <summary>What the tool tells its caller.</summary>
internal static class ExitCode
{
    /// <summary>There is an answer. A proof that no schedule exists is one.</summary>
    public const int Answered = 0;

    /// <summary>A check or a run failed.</summary>
    public const int Failed = 1;

    /// <summary>The input or the usage is wrong.</summary>
    public const int BadInput = 2;
}

/// <summary>The work could not be done, for a reason that the message gives and that needs no stack trace.</summary>
internal sealed class RunFailedException(string message) : Exception(message);
