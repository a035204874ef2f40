using System.Runtime.InteropServices;
using Solvers.Core.Toolkit;
using Solvers.JobShop.Model.Plants;

namespace Solvers.JobShop.Algorithms.ShopSearch.Dispatching;

/// <summary>A (1 + 1) evolution strategy over dispatching rules, shared by the threads and workers that try them.</summary>
internal sealed class RuleTuning(Plant plant)
{
    private readonly Lock _gate = new();
    private DispatchRule _best = DispatchRule.For(plant);
    private (double Violation, double Objective) _result = (double.PositiveInfinity, double.PositiveInfinity);
    private int _drawn;
    private bool _hasNews;

    public DispatchRule Best => _best;

    /// <summary>The rules tried since the last gain.</summary>
    public int Stall { get; private set; }

    /// <summary>A rule to try. The first is the usual one.</summary>
    public DispatchRule Draw(SeededRandom random)
    {
        lock (_gate)
            return _drawn++ == 0 ? _best : _best.Mutate(random);
    }

    public void Report(DispatchRule rule, double violation, double objective)
    {
        lock (_gate)
        {
            var order = (violation, objective).CompareTo(_result);
            Stall = order < 0 ? 0 : Stall + 1;
            _hasNews |= order < 0;
            if (order <= 0)
                (_best, _result) = (rule, (violation, objective));
        }
    }

    public void Tell(BinaryWriter writer)
    {
        lock (_gate)
        {
            writer.Write(_hasNews);
            if (_hasNews)
                WriteBest(writer);
            _hasNews = false;
        }
    }

    public void Hear(BinaryReader reader)
    {
        if (!reader.ReadBoolean())
            return;
        var (rule, result) = ReadBest(reader);
        lock (_gate)
        {
            if (result.CompareTo(_result) < 0)
                (_best, _result, Stall) = (rule, result, 0);
        }
    }

    public void Write(BinaryWriter writer)
    {
        WriteBest(writer);
        writer.Write(_drawn);
        writer.Write(Stall);
    }

    public void Read(BinaryReader reader)
    {
        (_best, _result) = ReadBest(reader);
        _drawn = reader.ReadInt32();
        Stall = reader.ReadInt32();
    }

    private static (DispatchRule Rule, (double Violation, double Objective) Result) ReadBest(BinaryReader reader)
    {
        DispatchRule rule = default;
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(new Span<DispatchRule>(ref rule)));
        return (rule, (reader.ReadDouble(), reader.ReadDouble()));
    }

    private void WriteBest(BinaryWriter writer)
    {
        writer.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<DispatchRule>(in _best)));
        writer.Write(_result.Violation);
        writer.Write(_result.Objective);
    }
}
