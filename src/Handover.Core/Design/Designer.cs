using Handover.Core.Geometry;

namespace Handover.Core.Design;

/// <summary>Turns a goal into a constellation, and reports what that constellation really gives.</summary>
public static class Designer
{
    /// <summary>The same goal always gives the same design.</summary>
    /// <exception cref="DesignTooLargeException">The goal is past a limit, or out of reach of its inclination.</exception>
    public static ConstellationDesign Design(DesignGoal goal, CancellationToken cancellation)
    {
        var byCoverage = goal.Method == DesignMethod.Coverage;
        var (shell, objectivesKm) = byCoverage
            ? (CoverageMethod.Design(goal, cancellation), [])
            : PaperMethod.Design(goal, cancellation);
        var worst = CoverageGap.WorstElevation(shell, goal.Band, cancellation);

        // The coverage method has proved the goal itself, which may be the tighter of the two bounds.
        Angle reported = byCoverage && worst.Radians < goal.Elevation.Radians ? goal.Elevation : worst;
        return new(shell, goal.Footprint, objectivesKm, reported, Separation.MinKm(shell));
    }
}
