"""The client's tables as the `handover` tool writes them."""

import pandas as pd

_NAMES = {
    "terminal_id": "terminal", "satellite_id": "satellite", "previous_satellite_id": "previous_satellite",
    "next_satellite_id": "next_satellite", "rise_time": "rise", "set_time": "set",
}
_LINK = [
    "elevation_deg", "snr_db", "capacity_mbps", "azimuth_deg", "range_km", "delay_ms", "doppler_hz", "weather_loss_db", "time_left_s",
    "usable_s",
]
_DECISIONS = [
    "time", "terminal", "satellite", "event", "reason", *_LINK, "previous_satellite", "drop_reason", "next_satellite", "next_switch_time",
    "throughput_mbps", "used_bandwidth_mhz", "gateway", "path_delay_ms",
]
_LINKS = ["time", "terminal", "satellite", "allowed", "refusal", *_LINK]
_PASSES = ["terminal", "satellite", "rise", "set", "max_elevation_deg", "max_elevation_time", "duration_s"]


def with_tool_columns(table: pd.DataFrame) -> pd.DataFrame:
    """A table of decisions, passes, links or positions, with the columns of the tool's CSV file: their names, order and meaning."""
    renamed = table.rename(columns=_NAMES)
    if "outage_reason" in table.columns:
        return _beginning_with(_DECISIONS, _as_decisions_file(renamed))
    if "rise_time" in table.columns:
        return _beginning_with(_PASSES, renamed.assign(duration_s=(table["set_time"] - table["rise_time"]).dt.total_seconds()))
    return _beginning_with(_LINKS, renamed) if "refusal" in table.columns else renamed


def _as_decisions_file(decisions: pd.DataFrame) -> pd.DataFrame:
    present = decisions[decisions["event"] != "leave"].reset_index(drop=True)
    is_served = present["satellite"] != ""
    reasons = {"reason": present["reason"].where(is_served, present["outage_reason"]), "drop_reason": present["reason"].mask(is_served, "")}
    return present.assign(**reasons).drop(columns="outage_reason")


def _beginning_with(first: list[str], table: pd.DataFrame) -> pd.DataFrame:
    return table[list(dict.fromkeys([*(name for name in first if name in table.columns), *table.columns]))]
