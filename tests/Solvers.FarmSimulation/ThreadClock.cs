using System.Runtime.InteropServices;

namespace Solvers.FarmSimulation;

/// <summary>The CPU time of the calling thread, for which .NET has no call.</summary>
internal static class ThreadClock
{
    /// <summary>CLOCK_THREAD_CPUTIME_ID on Linux.</summary>
    private const int OfThread = 3;

    /// <summary>Not a number on any other system.</summary>
    public static double Seconds =>
        OperatingSystem.IsLinux() && Read(OfThread, out var time) == 0 ? time.Seconds + time.Nanoseconds / 1e9 : double.NaN;

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int Read(int clock, out Timespec time);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Timespec(nint Seconds, nint Nanoseconds);
}
