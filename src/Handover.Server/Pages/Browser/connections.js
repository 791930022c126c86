// Who served whom.

/** A terminal's connections and outages, as { satellite, outage, fromS, toS }. */
function spansOf(samples, durationS) {
  const starts = samples.filter(
    (sample, i) =>
      sample.event === "leave" ||
      samples[i - 1]?.event === "leave" ||
      sample.satellite !== samples[i - 1]?.satellite ||
      sample.outage !== samples[i - 1]?.outage,
  );
  const spans = starts.map((sample, i) => ({ ...sample, fromS: sample.seconds, toS: starts[i + 1]?.seconds ?? durationS }));
  return spans.filter(span => span.event !== "leave");
}

/** A row for each of the first followed terminals, with a bar for each connection and each outage. */
function connectionSection(recording, summary, onChoose) {
  const ids = recording.followedIds.slice(0, 20);
  const unit = timeUnit(summary.duration_s);
  const data = ids.flatMap((id, row) =>
    spansOf(recording.history(id).samples, summary.duration_s).map((span, i) => ({
      value: [row, span.fromS / unit.seconds, span.toS / unit.seconds],
      span,
      colour: span.satellite === null ? RED : ["#7fb8d9", "#bddbee"][i % 2],
    })),
  );
  const renderItem = ({ dataIndex }, api) => {
    const {
      value: [row, from, to],
      span,
      colour,
    } = data[dataIndex];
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
  const plot = chartFigure(
    "Who served whom",
    20 * ids.length + 56,
    {
      grid: { left: 8, right: 10, top: 8, bottom: 44 },
      xAxis: timeAxis(summary.duration_s),
      yAxis: nameAxis(ids, 16),
      tooltip: tooltip(describe),
      series: { type: "custom", data, renderItem, encode: { x: [1, 2], y: 0 }, progressive: 0 },
    },
    chart => chart.on("click", item => onChoose(ids[item.value[0]])),
  );
  const scope = summary.terminal_count > ids.length && `The first ${ids.length} terminals. `;
  return section(
    "connections",
    "Who served whom",
    plot,
    note(scope, "A blue bar is one connection, and a red one an outage."),
  );
}

function nameAxis(names, mostLetters) {
  const axisLabel = { color: INK, interval: 0, formatter: (_, row) => shortened(names[row], mostLetters) };
  const data = names.map((_, row) => `${row}`);
  return { type: "category", data, inverse: true, axisLabel, axisLine: { show: false }, axisTick: { show: false } };
}
