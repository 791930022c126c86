namespace Handover.Tests.Support;

/// <summary>What a step achieves.</summary>
/// <param name="ServedByClass">How many terminals of each priority are served; classes with none are left out.</param>
internal sealed record Optimum(SortedDictionary<int, int> ServedByClass, double Objective)
{
    public static Optimum Of(IEnumerable<int> servedPriorities, double objective) =>
        new(new(servedPriorities.CountBy(priority => priority).ToDictionary()), objective);

    /// <summary>Of the step that a run has just taken.</summary>
    public static Optimum Of(Run run, StepResult step) =>
        Of(run.Save().Terminals.Where(saved => saved.Serving >= 0).Select(saved => saved.Terminal.Priority), step.Objective);

    /// <summary>By id: the satellite of each terminal that has one.</summary>
    public static Dictionary<string, int> ServingIn(Run run) =>
        run.Save().Terminals.Where(saved => saved.Serving >= 0).ToDictionary(saved => saved.Terminal.Id, saved => saved.Serving);

    public bool Matches(Optimum other) =>
        ServedByClass.SequenceEqual(other.ServedByClass)
        && Math.Abs(Objective - other.Objective) <= 1e-6 * Math.Abs(Objective) + 1e-12;

    public override string ToString() => $"served {string.Join(' ', ServedByClass)}, objective {Objective:R}";
}
