// A sweep's groups of runs side by side, with their 95% intervals over seeds.

const MOST_PLOTTED_GROUPS = 40;

const HEADLINE_FIGURES = [
  { key: "availability", title: "Availability", unit: "%", factor: 100, decimals: 3 },
  { key: "handovers_per_served_terminal", title: "Handovers", unit: "per served terminal", factor: 1, decimals: 2 },
  { key: "throughput_per_terminal_mbps", title: "Throughput", unit: "Mbps per terminal", factor: 1, decimals: 1 },
];

// A figure that is 0 everywhere is left out.
const OTHER_FIGURES = [
  { key: "never_served_count", title: "Never served", unit: "terminals", factor: 1, decimals: 1 },
  { key: "outage_share", title: "Outage", unit: "%", factor: 100, decimals: 3 },
  { key: "shortfall_share", title: "Below demand", unit: "%", factor: 100, decimals: 2 },
  { key: "handovers_p90", title: "Handovers", unit: "90th percentile", factor: 1, decimals: 0 },
  { key: "reattaches_per_served_terminal", title: "Re-attaches", unit: "per served terminal", factor: 1, decimals: 2 },
  { key: "lower_bound_per_served_terminal", title: "Lower bound", unit: "per served terminal", factor: 1, decimals: 2 },
  { key: "feeder_handover_count", title: "Feeder handovers", unit: "in all", factor: 1, decimals: 0 },
  { key: "mean_snr", title: "SNR", unit: "linear", factor: 1, decimals: 2 },
];

/** The mean with half the interval's width. What is neither 0 nor 100 is never rounded to it. */
function formatEstimate(estimate, { factor, decimals }) {
  const mean = factor * estimate.mean;
  const hidden = [0, 100].find(end => mean !== end && Math.abs(mean - end) < 0.5 * 10 ** -decimals && factor === 100);
  const text = `${hidden === undefined ? "" : "≈"}${formatNumber(mean, decimals)}`;
  return estimate.high === undefined ? text : `${text} ± ${formatNumber(factor * (estimate.high - estimate.mean), decimals)}`;
}

/** Rows of { name, figures }, each as a dot for its mean and a bar for its interval. */
function intervalFigure(rows, kind, isDifference) {
  const data = rows.flatMap((row, i) => {
    const estimate = row.figures[kind.key];
    const ends = estimate && [estimate.mean, estimate.low ?? estimate.mean, estimate.high ?? estimate.mean];
    return estimate ? [{ value: [i, ...ends.map(value => kind.factor * value)], estimate, row }] : [];
  });
  const renderItem = ({ dataIndex, coordSys }, api) => {
    const { value: [i, ...ends], estimate, row } = data[dataIndex];
    const [[mean, y], [low], [high]] = ends.map(value => api.coord([value, i]));
    const colour = !isDifference && row.figures.never_served_count?.mean > 0 ? RED : BLUE;
    const text = (x, content, style) => ({ type: "text", x, y: y - 3, style: { text: content, fontSize: 11, verticalAlign: "bottom", ...style } });
    const figures = formatEstimate(estimate, kind);
    const room = Math.floor(coordSys.width / 6) - figures.length;
    return {
      type: "group",
      children: [
        text(coordSys.x, shortened(row.name, room), { fill: FAINT }),
        text(coordSys.x + coordSys.width, figures, { fill: INK, align: "right", fontWeight: 600 }),
        { type: "line", shape: { x1: coordSys.x, y1: y + 4, x2: coordSys.x + coordSys.width, y2: y + 4 }, style: { stroke: "#d9dee6" } },
        { type: "line", shape: { x1: low, y1: y + 4, x2: high, y2: y + 4 }, style: { stroke: colour, lineWidth: 3 } },
        { type: "circle", shape: { cx: mean, cy: y + 4, r: 4.5 }, style: { fill: colour } },
      ],
    };
  };
  const isShare = kind.factor === 100 && !isDifference;
  const range = isShare ? { scale: true, max: ({ max }) => Math.max(100, max), minInterval: 0.001 } : {};
  const zero = { silent: true, symbol: "none", label: { show: false }, lineStyle: { color: FAINT }, data: isDifference ? [{ xAxis: 0 }] : [] };
  return figure(`${kind.title} (${kind.unit})`, 32 * rows.length + 40, {
    grid: { left: 14, right: 14, top: 8, bottom: 26 },
    xAxis: valueAxis("", { splitNumber: 4, splitLine: { show: false }, axisTick: { show: true }, ...range }),
    yAxis: { type: "category", data: rows.map((_, i) => `${i}`), inverse: true, show: false },
    tooltip: tooltip(({ data: { row, estimate } }) => [row.name, formatEstimate(estimate, kind)]),
    series: { id: "estimates", type: "custom", data, renderItem, encode: { x: [1, 2, 3], y: 0 }, markLine: zero },
  });
}

function intervalFigures(rows, isDifference) {
  const plotted = rows.slice(0, MOST_PLOTTED_GROUPS);
  return [
    element("div", { className: "plots" }, HEADLINE_FIGURES.map(kind => intervalFigure(plotted, kind, isDifference))),
    plotted.length < rows.length && note(`The first ${plotted.length} of ${formatNumber(rows.length)} are plotted.`),
  ];
}

function estimateTable(title, rows, more = []) {
  const others = OTHER_FIGURES.filter(kind => rows.some(row => row.figures[kind.key]?.mean));
  const columns = [...HEADLINE_FIGURES, ...others].map(kind => ({
    title: `${kind.title} (${kind.unit})`,
    value: row => row.figures[kind.key]?.mean,
    format: (_, row) => formatEstimate(row.figures[kind.key], kind),
  }));
  const name = { title, value: row => row.name, isText: true };
  return new SortableTable([name, ...columns, ...more], { pageSize: 20 }).show(rows).element;
}

// The first notice of each kind, under its run's name unless every run has it.
function sweepNoticeLines(runs) {
  const notices = runs.flatMap(run => run.notices.map(({ kind, messages: [message] }) => ({ kind, message, run })));
  const firsts = notices.filter(notice => notices.find(other => other.kind === notice.kind) === notice);
  const isOfAll = ({ message }) => notices.filter(other => other.message === message).length === runs.length;
  return firsts.map(notice => asSentence(isOfAll(notice) ? notice.message : `${notice.run.name}: ${notice.message}`));
}

function differenceSection({ groups, differences }) {
  const rows = differences.map(({ group_index: group, baseline_index: baseline, figures }) => ({
    name: `${groups[group].name}, less ${groups[baseline].policy}`,
    figures,
  }));
  return section(
    "differences",
    "Differences between policies",
    note("Taken seed by seed, and so on the same terminals. An interval that holds 0 does not tell the two apart."),
    intervalFigures(rows, true),
    estimateTable("Difference", rows));
}

/** @param runs Those that were recorded: the first of each of the first groups. */
function comparisonParts(sweep, runs) {
  const { groups, groupCount, simulationCount } = sweep;
  const seedCounts = [...new Set(groups.map(group => group.seedCount))];
  const hasSeeds = seedCounts.some(count => count > 1);
  const extents = new Set(runs.map(run => extentOf(run.summary)));
  const extent = extents.size === 1 && runs.length === groupCount ? [...extents] : [];
  const neverServedCount = groups.filter(group => group.figures.never_served_count?.mean > 0).length;
  const cases = `${formatNumber(neverServedCount)} of ${formatCount(groups.length, "case")}`;
  const paperColumns = [
    numberColumn("The paper's handovers", group => group.paper?.mean),
    numberColumn("The paper's 90th percentile", group => group.paper?.p90),
  ];
  const recorded = `${hasSeeds ? "the first seed of " : ""}${runs.length < groupCount ? `the first ${runs.length} cases` : "each case"}`;
  return [
    subtitle([formatCount(simulationCount, "simulation"), ...extent].join(" · ")),
    element(
      "section",
      { id: "comparison" },
      intervalFigures(groups, false),
      note(
        hasSeeds ? `Means over ${seedCounts.join(" or ")} seeds, with 95% intervals. ` : "One run each, so there are no intervals. ",
        "Fewer handovers are better only at the same availability. In throughput, an unserved step counts as 0."),
      attentionList([
        neverServedCount > 0 && `Some terminals were never served in ${cases}, which are red.`,
        ...noticeLines(sweep.notices),
        ...sweepNoticeLines(runs),
      ]),
      estimateTable("Case", groups, paperColumns),
      groups.length < groupCount && note(`Sampled: these are the first ${groups.length} of ${formatNumber(groupCount)} cases.`),
      sweep.paperCaveats.map(caveat => note(caveat))),
    sweep.differences.length > 0 && differenceSection(sweep),
    runs.length < simulationCount && note(`Sampled: the curves and the maps below are of ${recorded}.`),
  ];
}
