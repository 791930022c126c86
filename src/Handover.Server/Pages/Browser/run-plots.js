// Plots over all terminals, with a curve for each run.

/** A terminal that was never served has no handovers or SNR, and counts as worse than any that has. */
function distributionSection(runs) {
  const plot = (title, name, key, { lowIsGood = false, ...axis } = {}) => curveFigure(
    title,
    valueAxis(name, { scale: true, splitNumber: 4, ...axis }),
    valueAxis("Terminals as good or better (%)", { min: 0, max: 100 }),
    runs.map(run => {
      const { percentiles, share } = run.spreads[key];
      const bestFirst = lowIsGood ? percentiles : [...percentiles].reverse();
      return { name: run.name, points: bestFirst.map((value, rank) => [value, rank * share]) };
    }));
  const hasNeverServed = runs.some(run => run.spreads.handoverCount.share < 1);
  return section(
    "distributions",
    "Across terminals",
    curveLegend(runs.map(run => run.name)),
    element(
      "div",
      { className: "plots" },
      plot("Availability", "% of the terminal's time", "availabilityPercent", { max: 100 }),
      plot("Throughput", "Mean over all its steps (Mbps)", "throughputMbps"),
      plot("SNR", "Mean while served (dB)", "snrDb"),
      plot("Handovers", "Handovers", "handoverCount", { lowIsGood: true, minInterval: 1 }),
      plot("Connections", "Mean length (s)", "connectionS"),
      plot("The paper's service time", "Run's length / handovers (s)", "serviceTimeS")),
    note("In every plot a higher curve is better. ", hasNeverServed && "One that ends below 100% lacks the terminals that were never served."));
}

function historySection(runs) {
  const durationS = Math.max(...runs.map(run => run.summary.duration_s));
  const plot = (title, yAxis, valuesOf) => curveFigure(title, timeAxis(durationS), yAxis, runs.map(({ name, summary }) => {
    const timeOf = stretch => (Date.parse(stretch.start_time) - Date.parse(summary.start_time)) / 1000 / timeUnit(durationS).seconds;
    return { name, points: valuesOf(summary.stretches).map((value, i) => [timeOf(summary.stretches[i]), value]) };
  }));
  const unserved = stretches => stretches.map(stretch => stretch.outage_count / stretch.step_count);
  const handovers = stretches => {
    let sum = 0;
    return stretches.map(stretch => (sum += Number(stretch.handover_count)));
  };
  const snr = stretches => stretches.map(stretch => decibels(stretch.mean_snr));
  return section(
    "history",
    "Over time",
    curveLegend(runs.map(run => run.name)),
    element(
      "div",
      { className: "plots" },
      plot("Unserved at steps", valueAxis("Terminals", { min: 0, minInterval: 1 }), unserved),
      plot("Handovers so far", valueAxis("Handovers", { min: 0, minInterval: 1 }), handovers),
      plot("SNR of the served", valueAxis("Mean (dB)", { scale: true }), snr)));
}

/** A row for each of the first followed terminals, with a bar for each connection and each outage. */
function connectionSection(recording, summary, onChoose) {
  const ids = recording.followedIds.slice(0, 20);
  const unit = timeUnit(summary.duration_s);
  const data = ids.flatMap((id, row) => spansOf(recording.history(id).samples, summary.duration_s).map((span, i) => ({
    value: [row, span.fromS / unit.seconds, span.toS / unit.seconds],
    span,
    colour: span.satellite === null ? RED : ["#7fb8d9", "#bddbee"][i % 2],
  })));
  const renderItem = ({ dataIndex }, api) => {
    const { value: [row, from, to], span, colour } = data[dataIndex];
    const [x, y] = api.coord([from, row]);
    const width = Math.max(1, api.coord([to, row])[0] - x);
    const name = span.satellite === null ? "" : visible(span.satellite);
    const text = 6.5 * name.length < width ? name : "";
    return {
      type: "rect",
      shape: { x, y: y - 8, width, height: 16 },
      style: { fill: colour },
      textContent: { style: { text, fontSize: 10, fill: INK } },
      textConfig: { position: "inside" },
    };
  };
  const describe = ({ data: { span, value } }) => [
    ids[value[0]],
    span.satellite === null ? `Unserved (${span.outage})` : `Satellite ${span.satellite}`,
    `${formatDuration(span.toS - span.fromS)} from ${formatTime(summary.start_time, span.fromS)}`,
  ];
  const plot = chartFigure("Who served whom", 20 * ids.length + 56, {
    grid: { left: 8, right: 10, top: 8, bottom: 44 },
    xAxis: timeAxis(summary.duration_s),
    yAxis: nameAxis(ids, 16),
    tooltip: tooltip(describe),
    series: { type: "custom", data, renderItem, encode: { x: [1, 2], y: 0 }, progressive: 0 },
  }, chart => chart.on("click", item => onChoose(ids[item.value[0]])));
  const scope = summary.terminal_count > ids.length && `The first ${ids.length} terminals. `;
  return section("connections", "Who served whom", plot, note(scope, "A blue bar is one connection, and a red one an outage."));
}

function nameAxis(names, mostLetters) {
  const axisLabel = { color: INK, interval: 0, formatter: (_, row) => shortened(names[row], mostLetters) };
  const data = names.map((_, row) => `${row}`);
  return { type: "category", data, inverse: true, axisLabel, axisLine: { show: false }, axisTick: { show: false } };
}
