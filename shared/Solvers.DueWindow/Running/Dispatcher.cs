using Solvers.Core;
using Solvers.DueWindow.General;
using Solvers.DueWindow.Planning;

namespace Solvers.DueWindow.Running;

/// <summary>Starts a run, and hands each later part to its algorithm.</summary>
internal static class Dispatcher
{
    public static PartOutcome Solve(Session session, Part part)
    {
        if (part.IsWhole)
        {
            session.RaiseBound(0);
            Construction.Offer(session, new Sides(session.Model));
            part = TaskRunner.Whole(session, Methods.Named(session.Context.Algorithm.Name));
        }

        return TaskRunner.Run(session, part) ?? PartOutcome.Closed(0);
    }
}
