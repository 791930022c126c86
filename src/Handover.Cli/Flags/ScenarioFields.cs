using Handover.V1;

namespace Handover.Cli.Flags;

/// <summary>The parts of a scenario that a command can have a use for.</summary>
[Flags]
internal enum Concern
{
    Sky = 1,
    Terminals = 2,

    /// <summary>Links, policies and tracks.</summary>
    Decisions = 4,

    /// <summary>Changes over time.</summary>
    Timeline = 8,
    Steps = 32,

    /// <summary>What only a simulation has, because the server keeps its clock.</summary>
    Batch = Timeline | Steps,
    All = Sky | Terminals | Decisions | Batch,

    /// <summary>How tables are read, apart from any use of their rows.</summary>
    Tables = 16,
}

/// <summary>A flag for every scalar of a scenario.</summary>
internal static class ScenarioFields
{
    public static IReadOnlyList<(Concern Concern, FieldFlag Flag)> All { get; } =
    [
        (Concern.Terminals, Flag("random_terminals.count", "More terminals, placed at random.", "0", "--random-terminals")),
        (Concern.Terminals, Flag("random_terminals.seed", "The seed that places them.", "0")),
        (Concern.Terminals, Flag("random_terminals.uniform_in_latitude", "Spread them evenly in latitude, and not by area.", "no")),
        (Concern.Sky, Flag("start_time", "The start, in ISO 8601, or now.", "the first fix, or the ephemerides' start, or the epoch", "--start")),
        (Concern.Sky, Flag("duration_s", "The length of the range of time.", "up to the last fix, or one orbital period")),
        (Concern.Steps, Flag("step_s", "The time between steps.", "1")),
        (Concern.Decisions, Flag("policy", "What each step optimises.", "demand-aware")),
        (Concern.Decisions, Flag("demand_mbps", "The demand of terminals that state none.", "200")),
        (Concern.Terminals, Flag("min_elevation_deg", "The mask of terminals that state none.", "5")),
        (Concern.Decisions, Flag("terminals_per_satellite", "How many terminals a satellite can serve.", "1, or no limit with shared bandwidth")),
        (Concern.Decisions, Flag("satellite_bandwidth_mhz", "The bandwidth that a satellite's terminals share.", "no limit")),
        (Concern.Decisions, Flag("interruption_ms", "The time that a terminal loses at each handover.", "0")),
        (Concern.Decisions, Flag("min_time_left_s", "A link with less time left is not allowed.", "0.05")),
        (Concern.Decisions, Flag("time_left_cap_s", "Time left is cut off here.", "7200")),
        (Concern.Decisions, Flag("link_preset", "A downlink of TR 38.821, such as set1-leo600-ka or set2-geo-s.", "the paper's")),
        (Concern.Decisions, Flag("link.frequency_ghz", "The carrier.", "20")),
        (Concern.Decisions, Flag("link.bandwidth_mhz", "The bandwidth of a link.", "250")),
        (Concern.Decisions, Flag("link.power_density_dbw_per_hz", "The transmitted power density.", "-88.5")),
        (Concern.Decisions, Flag("link.noise_density_dbw_per_hz", "The noise density.", "-204")),
        (Concern.Decisions, Flag("link.satellite_gain_dbi", "The gain of a satellite's antenna.", "38.5")),
        (Concern.Decisions, Flag("link.terminal_gain_dbi", "The gain of a terminal's antenna.", "38.5")),
        (Concern.Decisions, Flag("zenith_gas_loss_db", "The loss to gases, straight up.", "0")),
        (Concern.Decisions, Flag("scan_loss_exponent", "n, for a flat array that loses -10 n log10 sin(elevation) dB.", "0")),
        (Concern.Decisions, Flag("carrier_to_interference_db", "A fixed C/I.", "no interference")),
        (Concern.Decisions, Flag("handover_penalty", "For fair-share: the worth of keeping a satellite.", "0.25")),
        (Concern.Decisions, Flag("hysteresis.margin_db", "For hysteresis: by how much another link must be better.", "3")),
        (Concern.Decisions, Flag("hysteresis.time_to_trigger_s", "For hysteresis: for how long it must have been.", "0.64")),
        (Concern.Decisions, Flag("planning.effort", "For planned and look-ahead: how hard to work.", "100")),
        (Concern.Decisions, Flag("planning.horizon_s", "For look-ahead: how far to look.", "set from the orbital period")),
    ];

    private static FieldFlag Flag(string path, string help, string byDefault, string? name = null) =>
        new(Scenario.Descriptor, path, help, byDefault, name);
}
