using Solvers.DueWindow.Running;

namespace Solvers.DueWindow.Bounds;

/// <summary>
/// The time-indexed relaxation of a side whose best order is not known: any job may end in any cell, but not twice in a
/// row. That takes the two cheapest ways to each cell that end in different jobs.
/// </summary>
internal sealed class UnorderedWalk(SideCosts costs, int cells)
{
    private const int Entry = -1;
    private readonly double[] _runnerUp = new double[cells];
    private readonly (int Best, int RunnerUp)[] _last = new (int, int)[cells];

    /// <summary>
    /// Extends the paths in a row, from cell <paramref name="low"/> on, by jobs that end up to cell <paramref name="high"/>.
    /// </summary>
    public void Extend(double[] row, int low, int high, int[] jobs, int[] length, double[] multipliers, Meter meter)
    {
        for (var cell = low; cell <= high && meter.Add(0.003 * jobs.Length); cell++)
        {
            var (best, runnerUp, last) = (row[cell], double.PositiveInfinity, (Best: Entry, RunnerUp: Entry));
            foreach (var job in jobs)
            {
                var from = cell - length[job];
                if (from < low)
                    continue;
                var cost = (_last[from].Best == job ? _runnerUp[from] : row[from])
                    + (costs.Scale[job] * costs.Table[job][cell] + (costs.Amount[job] - multipliers[job]));
                if (cost < best)
                    (best, runnerUp, last) = (cost, best, (job, last.Best));
                else if (cost < runnerUp)
                    (runnerUp, last.RunnerUp) = (cost, job);
            }

            (row[cell], _runnerUp[cell], _last[cell]) = (best, runnerUp, last);
        }
    }

    /// <summary>Lists the jobs of the best way to a cell, last first, and returns the cell in which the first starts.</summary>
    public int ReadBack(int cell, int[] length, Stage stage, MachinePath path)
    {
        for (var job = _last[cell].Best; job != Entry; job = _last[cell].Best == job ? _last[cell].RunnerUp : _last[cell].Best)
        {
            path.Visits.Add((job, stage.Zone));
            cell -= length[job];
        }

        return cell;
    }
}
