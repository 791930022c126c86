"""Generated from scenario.proto by scripts/generate-python-stubs.sh."""

from typing import Any, Literal, TypedDict


class ScenarioKeywords(TypedDict, total=False):
    """The keywords of a scenario:

    constellation: Default: the paper's. A preset's name, Walker notation, the path of a file of orbits or of a folder,
        a design, or a list of those.
    terminals: There from the first step. Ids must differ. None at all is valid. Or a table, as a path or a DataFrame.
    random_terminals: More terminals, placed by a seed. Their number, or a dict of count, seed and uniform_in_latitude.
    start_time: From 1957 to 2200. Default: the first fix of the tracks, or else the first instant that all ephemerides
        cover, or else the constellation's epoch (the newest, where there are several). A datetime with a time zone, or
        ISO 8601 text with one.
    duration_s: From 0 to 366 days. Default: up to the last fix of the tracks, or else one orbital period (the median
        satellite's). A live run has no duration.
    step_s: Steps are at start, start + step, … up to and including start + duration. At least 0.001. Default: 1. In a
        live run each step brings its own time, and this is only the pace that look-ahead expects until the second step
        has come.
    policy: Default: demand-aware.
    demand_mbps: D, for terminals that state none; 0 or more. Default: 200.
    min_elevation_deg: ε, the mask for terminals that state none, from 0 to 90. Default: 5.
    min_time_left_s: τ: a link with less time left is not allowed. From 0 to time_left_cap_s. Default: 0.05.
    time_left_cap_s: Time left is cut off here, for satellites that never set. From 1 to 86,400. Default: 7200.
    terminals_per_satellite: N, for satellites that state none; 0 or more. Default: 1, or no limit with
        satellite_bandwidth_mhz.
    link: Default: that of link_preset, or else Table I at 20 GHz.
    satellites: Satellites that are out of service, or have a capacity of their own, from the first step.
    timeline: What changes during a simulation, in order of time. A change takes effect in the first step at or after
        its time. Live runs and pass lists refuse it. Or a table, as a path or a DataFrame.
    tracks: Moving terminals of a simulation. Each joins at its first fix, follows the great circle from fix to fix, and
        leaves after its last. Its id may not be used anywhere else in the scenario. Live runs and pass lists refuse it.
        Or a table, as a path or a DataFrame.
    hysteresis: For the hysteresis policy.
    planning: For the planned and look-ahead policies.
    terminal_table: More terminals, which come after those listed: a row for each.
    track_table: More fixes for the tracks: a row for each.
    change_table: More of the timeline, which must not begin before what is listed ends: a row for each change to a
        terminal.
    table_options: For all tables.
    satellite_bandwidth_mhz: The bandwidth that a satellite's terminals share, for satellites that state none, from 0 to
        1e6. Default: no limit, so that each terminal has a channel of its own.
    handover_penalty: Under fair-share: what a terminal that keeps its satellite adds to the sum of logarithms, from 0
        to 1000. Default: 0.25.
    interruption_ms: The time that a terminal loses at each handover, from 0 to 86,400,000. It changes no decision.
        Default: 0.
    gateways: With any, a satellite serves only while it has a feeder link to one. Ids must differ. At most 10,000. Or a
        table, as a path or a DataFrame.
    gateway_table: More gateways, which come after those listed: a row for each.
    link_preset: A downlink of 3GPP TR 38.821, which the fields of link override: 'set1' or 'set2', then '-leo600',
        '-leo1200' or '-geo', then '-ka' or '-s'.
    zenith_gas_loss_db: The loss to gases, which is divided by the sine of the elevation, taken as at least 5°. From 0
        to 1000. Default: 0.
    scan_loss_exponent: n, for a flat array that faces up and loses −10 n log10 sin(elevation) dB. From 0 to 10.
        Default: 0.
    carrier_to_interference_db: A fixed C/I, from −100 to 200. The SINR then stands wherever the SNR did. Default: no
        interference.
    modcods: 'dvb-s2', or 'dvb-s2x', which includes the modes of DVB-S2. Capacity is then B times the efficiency of the
        best mode that the SNR allows, and a link that allows none is refused. Default: Shannon's capacity. Or a table,
        as a path or a DataFrame.
    modcod_table: In place of modcods, your own: a row for each mode, with esn0_db and efficiency_bit_per_symbol.
    presets: Of constellation: Any of 'paper', 'starlink', 'kuiper', 'telesat', 'oneweb' and 'iridium'.
    shells: Of constellation: Walker shells on circular two-body orbits.
    element_files: Of constellation: Real satellites: element sets, which are propagated by SGP4, and ephemerides.
    count: Of random_terminals: 0 or more.
    seed: Of random_terminals: Any number.
    uniform_in_latitude: Of random_terminals: Spread evenly over latitude and longitude, which crowds the poles, instead
        of evenly by area.
    frequency_ghz: Of link: The carrier, from 0.001 to 1000. Default: 20.
    bandwidth_mhz: Of link: B, from 1e-6 to 1e6. Default: 250.
    power_density_dbw_per_hz: Of link: S, from −300 to 100. Default: −88.5.
    noise_density_dbw_per_hz: Of link: N₀, from −300 to 100. Default: −204.
    satellite_gain_dbi: Of link: G, from −100 to 200. Default: 38.5.
    terminal_gain_dbi: Of link: G_R, from −100 to 200. Default: 38.5.
    margin_db: Of hysteresis: By how much another link's SNR must exceed the present one's, from 0 to 100. Default: 3.
    time_to_trigger_s: Of hysteresis: For how long it must have done so, at every step, from 0 to 86,400. Default: 0.64.
    effort: Of planning: Work grows in proportion, and a given effort always gives the same plan. From 1 to 10,000.
        Default: 100.
    horizon_s: Of planning: How far look-ahead looks, from 1 to 86,400. Default: set from the orbital period.
    encoding: Of table_options: Such as 'windows-1250' or 'shift_jis'.
    date_order: Of table_options: For a date such as 01/02/2024.
    decimal_mark: Of table_options: For a number such as 1,234.
    """

    constellation: Any
    """Default: the paper's. A preset's name, Walker notation, the path of a file of orbits or of a folder, a design, or
    a list of those."""

    terminals: Any
    """There from the first step. Ids must differ. None at all is valid. Or a table, as a path or a DataFrame."""

    random_terminals: Any
    """More terminals, placed by a seed. Their number, or a dict of count, seed and uniform_in_latitude."""

    start_time: Any
    """From 1957 to 2200. Default: the first fix of the tracks, or else the first instant that all ephemerides cover, or
    else the constellation's epoch (the newest, where there are several). A datetime with a time zone, or ISO 8601 text
    with one."""

    duration_s: float | None
    """From 0 to 366 days. Default: up to the last fix of the tracks, or else one orbital period (the median
    satellite's). A live run has no duration."""

    step_s: float | None
    """Steps are at start, start + step, … up to and including start + duration. At least 0.001. Default: 1. In a live
    run each step brings its own time, and this is only the pace that look-ahead expects until the second step has
    come."""

    policy: Literal['demand-aware', 'signal-strength', 'visibility-time', 'signal-and-visibility', 'max-elevation', 'hysteresis', 'planned', 'look-ahead', 'fair-share'] | str | None
    """Default: demand-aware."""

    demand_mbps: float | None
    """D, for terminals that state none; 0 or more. Default: 200."""

    min_elevation_deg: float | None
    """ε, the mask for terminals that state none, from 0 to 90. Default: 5."""

    min_time_left_s: float | None
    """τ: a link with less time left is not allowed. From 0 to time_left_cap_s. Default: 0.05."""

    time_left_cap_s: float | None
    """Time left is cut off here, for satellites that never set. From 1 to 86,400. Default: 7200."""

    terminals_per_satellite: int | None
    """N, for satellites that state none; 0 or more. Default: 1, or no limit with satellite_bandwidth_mhz."""

    link: Any
    """Default: that of link_preset, or else Table I at 20 GHz."""

    satellites: Any
    """Satellites that are out of service, or have a capacity of their own, from the first step."""

    timeline: Any
    """What changes during a simulation, in order of time. A change takes effect in the first step at or after its time.
    Live runs and pass lists refuse it. Or a table, as a path or a DataFrame."""

    tracks: Any
    """Moving terminals of a simulation. Each joins at its first fix, follows the great circle from fix to fix, and
    leaves after its last. Its id may not be used anywhere else in the scenario. Live runs and pass lists refuse it. Or
    a table, as a path or a DataFrame."""

    hysteresis: Any
    """For the hysteresis policy."""

    planning: Any
    """For the planned and look-ahead policies."""

    terminal_table: Any
    """More terminals, which come after those listed: a row for each."""

    track_table: Any
    """More fixes for the tracks: a row for each."""

    change_table: Any
    """More of the timeline, which must not begin before what is listed ends: a row for each change to a terminal."""

    table_options: Any
    """For all tables."""

    satellite_bandwidth_mhz: float | None
    """The bandwidth that a satellite's terminals share, for satellites that state none, from 0 to 1e6. Default: no
    limit, so that each terminal has a channel of its own."""

    handover_penalty: float | None
    """Under fair-share: what a terminal that keeps its satellite adds to the sum of logarithms, from 0 to 1000.
    Default: 0.25."""

    interruption_ms: float | None
    """The time that a terminal loses at each handover, from 0 to 86,400,000. It changes no decision. Default: 0."""

    gateways: Any
    """With any, a satellite serves only while it has a feeder link to one. Ids must differ. At most 10,000. Or a table,
    as a path or a DataFrame."""

    gateway_table: Any
    """More gateways, which come after those listed: a row for each."""

    link_preset: str | None
    """A downlink of 3GPP TR 38.821, which the fields of link override: 'set1' or 'set2', then '-leo600', '-leo1200' or
    '-geo', then '-ka' or '-s'."""

    zenith_gas_loss_db: float | None
    """The loss to gases, which is divided by the sine of the elevation, taken as at least 5°. From 0 to 1000. Default:
    0."""

    scan_loss_exponent: float | None
    """n, for a flat array that faces up and loses −10 n log10 sin(elevation) dB. From 0 to 10. Default: 0."""

    carrier_to_interference_db: float | None
    """A fixed C/I, from −100 to 200. The SINR then stands wherever the SNR did. Default: no interference."""

    modcods: Any
    """'dvb-s2', or 'dvb-s2x', which includes the modes of DVB-S2. Capacity is then B times the efficiency of the best
    mode that the SNR allows, and a link that allows none is refused. Default: Shannon's capacity. Or a table, as a path
    or a DataFrame."""

    modcod_table: Any
    """In place of modcods, your own: a row for each mode, with esn0_db and efficiency_bit_per_symbol."""

    presets: Any
    """Of constellation: Any of 'paper', 'starlink', 'kuiper', 'telesat', 'oneweb' and 'iridium'."""

    shells: Any
    """Of constellation: Walker shells on circular two-body orbits."""

    element_files: Any
    """Of constellation: Real satellites: element sets, which are propagated by SGP4, and ephemerides."""

    count: int | None
    """Of random_terminals: 0 or more."""

    seed: int | None
    """Of random_terminals: Any number."""

    uniform_in_latitude: bool | None
    """Of random_terminals: Spread evenly over latitude and longitude, which crowds the poles, instead of evenly by
    area."""

    frequency_ghz: float | None
    """Of link: The carrier, from 0.001 to 1000. Default: 20."""

    bandwidth_mhz: float | None
    """Of link: B, from 1e-6 to 1e6. Default: 250."""

    power_density_dbw_per_hz: float | None
    """Of link: S, from −300 to 100. Default: −88.5."""

    noise_density_dbw_per_hz: float | None
    """Of link: N₀, from −300 to 100. Default: −204."""

    satellite_gain_dbi: float | None
    """Of link: G, from −100 to 200. Default: 38.5."""

    terminal_gain_dbi: float | None
    """Of link: G_R, from −100 to 200. Default: 38.5."""

    margin_db: float | None
    """Of hysteresis: By how much another link's SNR must exceed the present one's, from 0 to 100. Default: 3."""

    time_to_trigger_s: float | None
    """Of hysteresis: For how long it must have done so, at every step, from 0 to 86,400. Default: 0.64."""

    effort: int | None
    """Of planning: Work grows in proportion, and a given effort always gives the same plan. From 1 to 10,000. Default:
    100."""

    horizon_s: float | None
    """Of planning: How far look-ahead looks, from 1 to 86,400. Default: set from the orbital period."""

    encoding: str | None
    """Of table_options: Such as 'windows-1250' or 'shift_jis'."""

    date_order: Literal['dmy', 'mdy', 'ymd'] | str | None
    """Of table_options: For a date such as 01/02/2024."""

    decimal_mark: Literal['point', 'comma'] | str | None
    """Of table_options: For a number such as 1,234."""
