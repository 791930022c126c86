// What a run came to, and what in it needs attention. A summary is the API's, in which a 64-bit count is text.

function extentOf(summary) {
  const sizes = [formatCount(summary.terminal_count, "terminal"), formatCount(summary.satellite_count, "satellite")];
  const steps = `${formatCount(summary.step_count, "step")} in ${formatDuration(summary.duration_s)}`;
  return [...sizes, steps, `from ${formatTime(summary.start_time)}`].join(" · ");
}

// Every terminal that was served has exactly one first attach.
function everServedCount(summary) {
  return summary.attach_count - summary.reattach_count;
}

function terminalStepCount(summary) {
  return Number(summary.served_count) + Number(summary.outage_count);
}

/** Null where no terminal has spent any time, in which the API's availability is 1 whether or not any was served. */
function availabilityOf(summary) {
  const hasTime = summary.step_count > 1 && summary.terminal_count > 0;
  return !hasTime ? null : summary.served_count > 0 ? summary.availability : 0;
}

/** @param worst The least of any terminal, if that is known. */
function availabilityCard(summary, worst = null) {
  const availability = availabilityOf(summary);
  if (availability === null) {
    return card("Availability", NO_VALUE, "No terminal has spent any time in this run");
  }
  const ofWorst = worst !== null && summary.terminal_count > 1 && `${formatShare(worst)} for the worst terminal`;
  return card("Availability", formatShare(availability), "of the time, between steps too", ofWorst);
}

function handoverCard(summary) {
  const servedCount = everServedCount(summary);
  const each = servedCount < summary.terminal_count ? "served terminal" : "terminal";
  return card(
    "Handovers",
    formatNumber(summary.handover_count),
    servedCount > 0 && summary.terminal_count > 1 && `${formatNumber(summary.handover_count / servedCount, 1)} per ${each}`,
    summary.mean_connection_s > 0 && `${formatDuration(summary.mean_connection_s)} per connection`,
  );
}

function throughputCard(summary) {
  const throughput = summary.throughput_mbps;
  if (!throughput?.percentiles.length) {
    return card("Throughput", NO_VALUE, "Nobody has been served");
  }
  const low = `${formatRate(throughput.percentiles[5])} at the 5th percentile`;
  const overall = (throughput.mean * summary.served_count) / terminalStepCount(summary);
  return card(
    "Throughput",
    formatRate(throughput.mean),
    "per terminal, while it is served",
    formatRate(throughput.percentiles[5]) !== formatRate(throughput.mean) && low,
    summary.outage_count > 0 && `${formatRate(overall)} with the outage`,
  );
}

function answerCards({ summary, spreads, detail }) {
  const feederHandovers = formatCount(summary.feeder_handover_count, "feeder handover");
  const unfedCount = summary.outage_by_reason.find(part => wordsOf(part.reason) === "no-gateway")?.outage_count;
  const unfed = unfedCount
    ? `${formatShare(unfedCount / terminalStepCount(summary))} of terminal-steps lack one`
    : "No outage for want of one";
  return element(
    "div",
    { className: "cards" },
    availabilityCard(summary, spreads.availabilityPercent.percentiles[0] / 100),
    handoverCard(summary),
    throughputCard(summary),
    detail.gatewayCount > 0 && card("Gateways", formatNumber(detail.gatewayCount), feederHandovers, unfed),
  );
}

const OUTAGE_CAUSES = {
  "nothing-visible": "no satellite is in view",
  "nothing-meets-demand": "no link meets the demand",
  "all-full": "the satellites are full",
  "no-gateway": "no satellite in view has a gateway",
  chosen: "the choice was none, or broke a rule",
};

function concernsOf(summary) {
  const shareOf = count => formatShare(count / terminalStepCount(summary));
  const causes = summary.outage_by_reason.map(({ reason, outage_count: count }, _, all) => {
    const cause = OUTAGE_CAUSES[wordsOf(reason)] ?? wordsOf(reason);
    return all.length > 1 ? `${cause} (${shareOf(count)})` : cause;
  });
  const neverServedCount = summary.step_count > 0 ? summary.terminal_count - everServedCount(summary) : 0;
  const shortfall = formatShare(summary.shortfall_count / summary.served_count);
  return [
    neverServedCount > 0 && `${formatCount(neverServedCount, "terminal was", "terminals were")} never served.`,
    summary.outage_count > 0 && `${shareOf(summary.outage_count)} of terminal-steps are unserved: ${causes.join("; ")}.`,
    summary.shortfall_count > 0 && `${shortfall} of the served terminal-steps get less than their demand.`,
  ];
}

/** Kinds of notice, each with its first messages and a count of the rest. */
function noticeLines(kinds) {
  return kinds.flatMap(({ messages, moreCount }) => [
    ...messages.map(asSentence),
    moreCount > 0 && `And ${formatNumber(moreCount)} more of that kind.`,
  ]);
}

// A message may begin with the name of a file or a field, whose spelling must stay.
function asSentence(message) {
  const capitalised = message.replace(/^[a-z](?=[a-z]* )(?![^:]*\.\w+:)/, letter => letter.toUpperCase());
  return /[.!?]$/.test(message) ? capitalised : `${capitalised}.`;
}

function attentionList(lines) {
  const items = lines.filter(line => line).map(line => element("li", {}, line));
  const title = element("h2", {}, "Needs attention");
  return items.length > 0 && element("div", { className: "attention" }, title, element("ul", {}, items));
}

/** Null where there is no lower bound, or it does not apply. */
function boundOf(summary) {
  if (summary.optimality_gap === undefined) {
    return null;
  }
  const own = formatNumber(Number(summary.handover_count) + Number(summary.reattach_count));
  const least = formatNumber(summary.handover_lower_bound);
  return `Handovers and re-attaches come to ${own}, and no schedule that serves as many has fewer than ${least}.`;
}

function summaryFacts(summary) {
  const outage = part => {
    const share = formatShare(part.outage_count / terminalStepCount(part) || 0);
    return `${formatCount(part.outage_count, "terminal-step")} (${share})`;
  };
  const classes = summary.classes.length > 1 ? summary.classes : [];
  const stepTime = summary.solve_time_ms;
  return [
    ["Outage", outage(summary)],
    ...classes.map(part => [`Outage at priority ${part.priority}`, outage(part)]),
    ["Lapse between steps", `${formatNumber(summary.lapse_s, 1)} s`],
    ["Below demand", formatCount(summary.shortfall_count, "terminal-step")],
    ["Handovers", formatNumber(summary.handover_count)],
    ["Lower bound", boundOf(summary)],
    ["Feeder handovers", summary.feeder_handover_count > 0 && formatNumber(summary.feeder_handover_count)],
    ["Attaches", `${formatNumber(summary.attach_count)}, of which ${formatNumber(summary.reattach_count)} after a drop`],
    ["Drops", formatNumber(summary.drop_count)],
    ["Mean SNR while served", summary.mean_snr > 0 && `${formatNumber(decibels(summary.mean_snr), 1)} dB`],
    [
      "Time to decide a step",
      `median ${formatNumber(stepTime.median, 2)} ms, 99% within ${formatNumber(stepTime.p99, 2)} ms`,
    ],
  ];
}
