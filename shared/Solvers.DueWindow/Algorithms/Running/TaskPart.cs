using System.Text;
using Solvers.Core;

namespace Solvers.DueWindow.Algorithms.Running;

/// <summary>A share of a task that has stopped halfway.</summary>
internal sealed record PausedTask(long Task, byte[] Checkpoint);

/// <summary>
/// Some of a programme's tasks: those that have paused, and every k-th turn from some turn on, which splits evenly however the
/// tasks' sizes drift.
/// </summary>
/// <param name="Algorithm">The programme.</param>
/// <param name="Depth">Its <see cref="TaskedAlgorithm.Depth"/>.</param>
/// <param name="First">The first turn. If it is the number of tasks or more, the part has none.</param>
/// <param name="Stride">The distance between its turns.</param>
/// <param name="Paused">The tasks to finish first.</param>
internal sealed record TaskPart(DueWindowAlgorithm Algorithm, int Depth, long First, long Stride, PausedTask[] Paused)
{
    public const string Kind = "tasks";

    /// <summary>Before version 3 a part had no depth, and before version 4 no paused tasks.</summary>
    public static PartCodec Codec { get; } = new(Version: 4, VersionBytes: sizeof(long));

    public static TaskPart Decode(Part part)
    {
        using var reader = Codec.Open(part.Data);
        var first = reader.ReadInt64();
        var stride = reader.ReadInt64();
        var depth = reader.Version >= 3 ? reader.ReadByte() : 0;
        var paused = reader.Version >= 4
            ? reader.ReadMany(() => new PausedTask(reader.ReadInt64(), reader.ReadBytes(reader.ReadInt32())))
            : [];
        var name = Encoding.UTF8.GetString(reader.ReadBytes(part.Data.Length));
        return new TaskPart(DueWindowAlgorithms.Named(name), depth, first, stride, paused);
    }

    /// <summary>The number of its turns, in a programme of so many tasks.</summary>
    public long Turns(long tasks) => Math.Max(0, (tasks - First + Stride - 1) / Stride);

    /// <summary>Deals the work to at most so many parts: turns from the first on, and paused tasks from the last.</summary>
    public IEnumerable<TaskPart> Deal(long tasks, int most)
    {
        var withTurns = (int)Math.Min(most, Turns(tasks));
        var parts = Math.Min(most, withTurns + Paused.Length);
        return Enumerable.Range(0, parts).Select(part => this with
        {
            First = part < withTurns ? First + part * Stride : tasks,
            Stride = part < withTurns ? Stride * withTurns : 1,
            Paused = [.. Paused.Where((_, index) => index % parts == parts - 1 - part)],
        });
    }

    public Part Encode(double lowerBound) => new(Kind, Codec.Write(Write), lowerBound);

    private void Write(BinaryWriter writer)
    {
        writer.Write(First);
        writer.Write(Stride);
        writer.Write((byte)Depth);
        writer.WriteMany(Paused, paused =>
        {
            writer.Write(paused.Task);
            writer.Write(paused.Checkpoint.Length);
            writer.Write(paused.Checkpoint);
        });
        writer.Write(Encoding.UTF8.GetBytes(Algorithm.Name));
    }
}
