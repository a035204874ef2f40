using System.Buffers;
using System.Text.Json;
using Solvers.Core;
using Solvers.Core.Toolkit;

namespace Solvers.Catalog;

/// <summary>
/// Makes random instances of one kind and size. Each has a schedule, and a seed gives the same one on every machine.
/// </summary>
public sealed class InstanceGenerator
{
    private const int MostOperations = 2_000_000;

    private readonly string _problem;
    private readonly int _jobs;
    private readonly int _machines;
    private readonly string? _objective;

    /// <summary>Chooses the kind and the size.</summary>
    /// <param name="problem">The family.</param>
    /// <param name="jobs">The number of jobs.</param>
    /// <param name="machines">
    /// The number of machines, in families with several; by default 5 in a job shop, and otherwise 1.
    /// </param>
    /// <param name="objective">One of the family's objectives; by default <c>makespan</c>.</param>
    /// <exception cref="InvalidInputException">The family has no such instances.</exception>
    public InstanceGenerator(string problem, int jobs, int? machines = null, string? objective = null)
    {
        _problem = Families.Named(problem).Name;
        (_jobs, _machines) = (jobs, machines ?? (_problem == TableCase.JobShop ? 5 : 1));
        string[] objectives = _problem switch
        {
            TableCase.JobShop => ["makespan", "max-lateness", "max-tardiness", "max-penalty"],
            TableCase.Deteriorating => ["makespan", "total-completion", "total-resource", "total-tardiness"],
            TableCase.Compressible => ["makespan", "max-lateness", "max-cost", "total-completion"],
            TableCase.DueWindow => [],
            _ => throw new InvalidInputException("problem", $"{_problem} has no generator."),
        };
        _objective = objective?.ToLowerInvariant() ?? objectives.FirstOrDefault();

        var faults = new FaultList();
        faults.Positive(_jobs, "jobs");
        faults.Positive(_machines, "machines");
        if (_machines > 1 && _problem is TableCase.Deteriorating or TableCase.Compressible)
            faults.Add("machines", $"is {_machines}, but {_problem} has one machine. Leave it out.");
        if ((long)_jobs * (_problem == TableCase.JobShop ? _machines : 1) > MostOperations)
            faults.Add("jobs", $"would give more than {MostOperations} jobs or operations. Ask for fewer.");
        if (_objective is not null && !objectives.Contains(_objective))
            faults.Add(
                "objective",
                $"{_problem} has no objective {Wording.Quote(_objective)}. {Wording.Suggest(_objective, objectives)}");
        faults.ThrowIfAny();
    }

    /// <summary>The instance of a seed, as UTF-8 JSON on one line.</summary>
    public ReadOnlyMemory<byte> Generate(int seed)
    {
        var content = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(content))
        {
            json.WriteStartObject();
            json.WriteString("problem", _problem);
            json.WriteString(
                "name", FormattableString.Invariant($"{_problem}-{_jobs}{(_machines > 1 ? $"x{_machines}" : "")}-seed{seed}"));
            if (_objective is not null)
                json.WriteString("objective", _objective);
            Action<Utf8JsonWriter, SeededRandom> write = _problem switch
            {
                TableCase.JobShop => WriteJobShop,
                TableCase.DueWindow => WriteDueWindow,
                TableCase.Deteriorating => WriteDeteriorating,
                _ => WriteCompressible,
            };
            write(json, new SeededRandom(seed));
            json.WriteEndObject();
        }

        return content.WrittenMemory;
    }

    /// <summary>As Taillard's shops: every job visits every machine in a random order, for 1 to 99 units.</summary>
    private void WriteJobShop(Utf8JsonWriter json, SeededRandom random)
    {
        var route = Enumerable.Range(1, _machines).ToArray();
        WriteJobs(json, () =>
        {
            random.Shuffle<int>(route);
            var length = 0;
            json.WriteStartArray("operations");
            foreach (var machine in route)
            {
                var duration = random.Between(1, 99);
                length += duration;
                json.WriteStartObject();
                json.WriteString("machine", $"M{machine}");
                json.WriteNumber("duration", duration);
                json.WriteEndObject();
            }

            json.WriteEndArray();
            if (_objective == "makespan")
                return;
            var due = length + random.Next(40 * _jobs);
            json.WriteNumber("due", due);
            if (_objective != "max-penalty")
                return;
            json.WriteNumber("dueFrom", due - random.Next(50));
            json.WriteNumber("earlinessCost", random.Between(1, 3));
            json.WriteNumber("tardinessCost", random.Between(1, 5));
        });
    }

    /// <summary>The jobs have the ranges of Biskup and Feldmann's; the window may cover up to a fifth of the schedule.</summary>
    private void WriteDueWindow(Utf8JsonWriter json, SeededRandom random)
    {
        json.WriteNumber("machines", _machines);
        json.WriteStartObject("window");
        json.WriteNumber("maxWidth", 2 * _jobs / _machines);
        json.WriteNumber("widthCost", random.Between(1, _jobs));
        json.WriteEndObject();
        WriteJobs(json, () =>
        {
            json.WriteNumber("duration", random.Between(1, 20));
            json.WriteNumber("earlinessCost", random.Between(1, 10));
            json.WriteNumber("tardinessCost", random.Between(1, 15));
        });
    }

    private void WriteDeteriorating(Utf8JsonWriter json, SeededRandom random)
    {
        // Growth shrinks with the number of jobs, so that the schedule stretches about as much at every size.
        var growthUnit = 100L * _jobs;
        var (plain, compressed) = (0.0, 0.0);
        WriteJobs(json, () =>
        {
            var (duration, growth) =
                (random.Between(10, 99), Math.Round((double)random.Between(1, 200) / growthUnit, $"{growthUnit}".Length + 1));
            json.WriteNumber("duration", duration);
            json.WriteNumber("growth", growth);
            if (_objective == "total-tardiness")
            {
                json.WriteNumber("due", random.Between(10 * _jobs, 60 * _jobs));
                return;
            }

            plain += duration + growth * plain;
            compressed += duration + growth * compressed - WriteResource(json, random, duration);
        });

        // The jobs' own order reaches this limit, so there is a schedule.
        if (_objective == "total-resource")
        {
            json.WriteStartObject("limit");
            json.WriteNumber("makespan", Math.Ceiling((plain + 3 * compressed) / 4));
            json.WriteEndObject();
        }
        else if (_objective != "total-tardiness")
        {
            json.WriteNumber("budget", 2 * _jobs);
        }
    }

    private void WriteCompressible(Utf8JsonWriter json, SeededRandom random)
    {
        json.WriteNumber("budget", 2 * _jobs);
        WriteJobs(json, () =>
        {
            var duration = random.Between(10, 99);
            json.WriteNumber("duration", duration);
            WriteResource(json, random, duration);
            if (_objective == "total-completion")
                json.WriteNumber("weight", random.Between(1, 10));
            else
                json.WriteNumber(_objective == "makespan" ? "release" : "due", random.Next(45 * _jobs));
            if (_objective == "max-cost")
                json.WriteNumber("tardinessCost", random.Between(1, 5));
        });
    }

    /// <summary>Returns the most time that the resource can save, which is under the duration.</summary>
    private static int WriteResource(Utf8JsonWriter json, SeededRandom random, int duration)
    {
        var compression = random.Between(1, 5);
        var most = random.Between(1, (duration - 1) / compression);
        json.WriteNumber("compression", compression);
        json.WriteNumber("maxResource", most);
        return compression * most;
    }

    private void WriteJobs(Utf8JsonWriter json, Action writeFields)
    {
        json.WriteStartArray("jobs");
        for (var job = 0; job < _jobs; job++)
        {
            json.WriteStartObject();
            writeFields();
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
