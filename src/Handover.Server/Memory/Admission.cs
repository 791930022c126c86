using Handover.Core.Runs;

namespace Handover.Server.Memory;

/// <summary>
/// Reserves the memory of work on one scenario, in stages: what the request shows, before the scenario is read; its
/// terminals' links, once the orbits are known; and what the scenario turns out to need, before the work begins.
/// </summary>
/// <param name="estimate">One of <see cref="MemoryEstimate"/>'s.</param>
internal sealed class Admission(MemoryBudget budget, string what, Func<ScenarioSize, long> estimate) : IDisposable
{
    private readonly MemoryBudget.Reservation reservation = budget.ForWork(what);

    /// <summary>What is reserved for. Setting it fails, and changes nothing, if there is no room.</summary>
    public ScenarioSize Size
    {
        get;
        set
        {
            reservation.Resize(estimate(value));
            field = value;
        }
    }

    public void Expect(V1.Scenario? given, Limits limits) => Size = ScenarioSize.Of(given, limits);

    /// <summary>A <see cref="Requests.Foresight"/>. What is reserved for reading the scenario stays so.</summary>
    public void Foresee(Scenario withoutTerminals, V1.Scenario given)
    {
        var foreseen = ScenarioSize.Of(withoutTerminals, given);
        Size = estimate(foreseen) > estimate(Size) ? foreseen : Size;
    }

    public Scenario Admit(Scenario scenario)
    {
        Size = ScenarioSize.Of(scenario);
        return scenario;
    }

    public void Dispose() => reservation.Dispose();
}
