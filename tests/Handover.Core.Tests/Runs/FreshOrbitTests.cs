namespace Handover.Core.Tests.Runs;

/// <summary>Satellites over the equator at 1200 km, whose footprints reach 28° from beneath them, and a terminal at 0°N 0°E.</summary>
public sealed class FreshOrbitTests
{
    private readonly Run run = new(new(new([At("a", 0)])) { Initial = Changes.Of(Cases.At("here", 0, 0)) }, Workers.One);

    [Fact]
    public void A_known_satellite_keeps_its_link_on_the_new_orbit_and_has_that_orbits_time_left()
    {
        Step(0);

        var decision = Step(1, At("a", -10));

        Assert.Equal(Transition.Keep, decision.Transition);
        Assert.Equal((10 + 28.0235) / (360 / 6565.30 - 360 / 86164.1) - 1, decision.Link.TimeLeftS, 0.01);
    }

    [Fact]
    public void A_new_satellite_joins_the_end_and_survives_saving()
    {
        Step(0);

        var decision = Step(1, At("b", 0), At("a", 90));

        Assert.Equal((1, Transition.Handover, Reason.BelowMask), (decision.Satellite, decision.Transition, decision.Reason));
        var summary = Run.Resume(run.Scenario, run.Save(), Workers.One).Summarize();
        Assert.Equal(["a", "b"], summary.Constellation.Satellites.Select(satellite => satellite.Id));
        Assert.Equal([1, 1], summary.Tally.LoadSums);
    }

    private static Satellite At(string id, double phaseDeg) =>
        new(id, "", new CircularOrbit(1200, Angle.Zero, Angle.Zero, Angle.FromDegrees(phaseDeg), Timeline.Origin));

    private Decision Step(double time, params Satellite[] orbits) =>
        run.Step(time, [new(time, Changes.None with { Orbits = orbits })], DecisionDetail.All, Cases.Cancellation).Decisions.Single();
}
