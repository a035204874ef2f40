namespace Solvers.DueWindow.Model;

/// <summary>Where a job lies with respect to the window. A set of these is what a job is still allowed.</summary>
[Flags]
internal enum Zone : byte
{
    None = 0,

    /// <summary>It ends before the window.</summary>
    Early = 1,

    /// <summary>It ends in the window or on one of its edges.</summary>
    Inside = 2,

    /// <summary>It starts before the window's end and ends after it.</summary>
    Across = 4,

    /// <summary>It starts at the window's end or later.</summary>
    Tardy = 8,

    Any = Early | Inside | Across | Tardy,
}
