// A schedule that was made elsewhere, beside our own policies.

/** @param runs The schedule, and then its baselines. */
function scoreParts({ summary, notices }, runs) {
  const rules = summary.violations_by_rule.map(rule => `${wordsOf(rule.reason)} (${formatNumber(rule.violation_count)})`);
  const broken = `${formatCount(summary.violation_count, "terminal-step breaks", "terminal-steps break")} a rule`;
  return [
    subtitle(`A scored schedule · ${extentOf(summary)}`),
    element(
      "div",
      { className: "cards" },
      availabilityCard(summary, runs[0].spreads.availabilityPercent.percentiles[0] / 100),
      handoverCard(summary),
      throughputCard(summary),
      card(
        "Violations",
        formatNumber(summary.violation_count),
        "terminal-steps that break a rule",
        "They count as unserved",
      ),
    ),
    attentionList([
      rules.length > 0 && `${broken}: ${rules.join(", ")}.`,
      ...concernsOf(summary),
      ...noticeLines([...notices, ...runs[0].notices]),
    ]),
    section(
      "baselines",
      "Beside our policies",
      baselineTable(runs),
      note("Fewer handovers are better only at the same availability. ", boundOf(summary)),
    ),
    summary.violations.length > 0 && section("violations", "The first violations", violationTable(summary.violations)),
  ];
}

function baselineTable(runs) {
  const columns = [
    { title: "Run", value: run => run.name, isText: true },
    { title: "Availability", value: run => availabilityOf(run.summary), format: formatShare },
    numberColumn("Never served", run => run.summary.terminal_count - everServedCount(run.summary)),
    numberColumn("Unserved terminal-steps", run => Number(run.summary.outage_count)),
    numberColumn("Handovers", run => Number(run.summary.handover_count)),
    numberColumn("Re-attaches", run => Number(run.summary.reattach_count)),
    numberColumn("Mean connection (s)", run => run.summary.mean_connection_s, 1),
    numberColumn("SNR (dB)", run => decibels(run.summary.mean_snr), 1),
  ];
  return new SortableTable(columns).show(runs).element;
}

function violationTable(violations) {
  const columns = [
    { title: "Terminal", value: violation => violation.terminal_id, isText: true },
    { title: "Satellite", value: violation => violation.satellite_id, isText: true },
    { title: "Rule", value: violation => wordsOf(violation.reason), isText: true },
    { title: "From", value: violation => formatTime(violation.start_time), isText: true },
    numberColumn("Steps", violation => Number(violation.step_count)),
    numberColumn("Line", violation => violation.line),
  ];
  return new SortableTable(columns).show(violations).element;
}
