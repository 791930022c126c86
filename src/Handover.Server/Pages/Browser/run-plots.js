// Plots over all terminals, with a curve for each run.

const DISTRIBUTIONS = [
  {
    title: "Availability",
    key: "availabilityPercent",
    name: "% of the terminal's time",
    axis: { max: 100, splitNumber: 5 },
  },
  { title: "Throughput", key: "throughputMbps", name: "Mean over all its steps (Mbps)" },
  { title: "SNR", key: "snrDb", name: "Mean while served (dB)" },
  { title: "Handovers", key: "handoverCount", name: "Handovers", lowIsGood: true, axis: { minInterval: 1 } },
  { title: "Connections", key: "connectionS", name: "Mean length (s)" },
  { title: "The paper's service time", key: "serviceTimeS", name: "Run's length / handovers (s)" },
];

/** A terminal that was never served has no handovers or SNR, and counts as worse than any that has. */
function distributionSection(runs) {
  const plot = ({ title, key, name, lowIsGood, axis }, shown) => {
    const curves = shown.map(run => {
      const { percentiles, share } = run.spreads[key];
      const bestFirst = lowIsGood ? percentiles : [...percentiles].reverse();
      return { run, points: bestFirst.map((value, rank) => [value, rank * share]) };
    });
    const across = valueAxis(name, { scale: true, splitNumber: 4, ...axis });
    return curveFigure(title, across, valueAxis("Terminals as good or better (%)", { min: 0, max: 100 }), curves);
  };
  const hasNeverServed = runs.some(run => everServedCount(run.summary) < run.summary.terminal_count);
  return section(
    "distributions",
    "Across terminals",
    curveFigures(runs, shown => DISTRIBUTIONS.map(distribution => plot(distribution, shown))),
    note(
      "In every plot a higher curve is better. ",
      hasNeverServed && "One that ends below 100% lacks the terminals that were never served.",
    ),
  );
}

function historySection(runs) {
  const durationS = Math.max(...runs.map(run => run.summary.duration_s));
  const plot = (title, yAxis, valuesOf, shown) => {
    const curves = shown.map(run => {
      const { stretches, start_time: start } = run.summary;
      const timeOf = stretch => (Date.parse(stretch.start_time) - Date.parse(start)) / 1000 / timeUnit(durationS).seconds;
      return { run, points: valuesOf(stretches).map((value, i) => [timeOf(stretches[i]), value]) };
    });
    return curveFigure(title, timeAxis(durationS), yAxis, curves);
  };
  const unserved = stretches => stretches.map(stretch => stretch.outage_count / stretch.step_count);
  const handovers = stretches => {
    let sum = 0;
    return stretches.map(stretch => (sum += Number(stretch.handover_count)));
  };
  const snr = stretches => stretches.map(stretch => decibels(stretch.mean_snr));
  const figuresOf = shown => [
    plot("Unserved at steps", valueAxis("Terminals", { min: 0, minInterval: 1 }), unserved, shown),
    plot("Handovers so far", valueAxis("Handovers", { min: 0, minInterval: 1 }), handovers, shown),
    plot("SNR of the served", valueAxis("Mean (dB)", { scale: true }), snr, shown),
  ];
  return section("history", "Over time", curveFigures(runs, figuresOf));
}
