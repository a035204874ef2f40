using Solvers.Core.Toolkit;
using Solvers.DueWindow.Model;
using Solvers.DueWindow.Running;

namespace Solvers.DueWindow.Annealing;

/// <summary>
/// Simulated annealing on sequences, starts and the width, for any costs and machines. One object serves one thread.
/// </summary>
internal sealed class Annealer(Session session, Meter meter)
{
    private const int MovesPerStep = 16;
    private const double WorkPerStep = 500;
    private readonly Draft _draft = new(session.Model, session.Sides);

    /// <summary>
    /// Cools over this much work, from a random temperature if <paramref name="hot"/>, and returns the best layout seen.
    /// </summary>
    public Layout Cool(Layout start, double work, SeededRandom random, bool hot)
    {
        var model = session.Model;
        var moves = new Neighbourhood(model, session.Sides, _draft, random);
        _draft.Load(start);
        var (best, least) = ((Layout?)start, _draft.Cost);

        // About what two jobs on one machine cost each other. Heat is of use only if each job gets many moves.
        var jobCost = Math.Max(least / 100, least - model.WindowCost(model.Start ?? 0, model.MinWidth));
        var coldest = 0.05 * jobCost * model.Machines / model.Jobs / model.Jobs;
        var hottest = hot ? Math.Clamp(work / model.Jobs * 20, 1, Math.Max(600, 20.0 * model.Jobs)) : 1;
        var heat = Math.Pow(hottest, 0.4 + 0.6 * random.NextDouble());
        for (var begun = meter.Total; meter.Total - begun < work && !meter.Stopped && !session.IsProved; _draft.Work = 0)
        {
            var temperature = coldest * Math.Pow(heat, 1 - (meter.Total - begun) / work);
            for (var step = 0; step < MovesPerStep && _draft.Work < WorkPerStep; step++)
            {
                moves.Propose();
                var change = _draft.Price();
                if (change > 0 && (change > 20 * temperature || random.NextDouble() >= Math.Exp(-change / temperature)))
                {
                    _draft.Discard();
                    continue;
                }

                // The best layout is copied only when the draft is about to leave it.
                if (change > 0)
                    best ??= _draft.ToLayout();
                _draft.Accept();
                moves.Remember();
                if (_draft.Cost < least)
                    (best, least) = (null, _draft.Cost);
            }

            meter.Add(_draft.Work + 0.06 * MovesPerStep);
        }

        return best ?? _draft.ToLayout();
    }
}
