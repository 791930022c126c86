namespace Handover.Cli.Tests.Released;

public sealed class ScenarioFileTests : ToolTest
{
    [Fact]
    public async Task A_scenario_file_of_version_1_gives_the_figures_that_it_gave()
    {
        var released = SimulateResponse.Parser.ParseJson(File.ReadAllText(Repository.PathOf("tests/Released/scenario-1.summary.json")));

        var present = await RunAsync<SimulateResponse>("simulate", Repository.PathOf("tests/Released/scenario-1.json"));

        Figures.AssertSame(released, present);
    }
}
