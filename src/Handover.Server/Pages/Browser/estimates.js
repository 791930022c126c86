// Means over seeds with their 95% intervals, as plots and as a table. A row is { name, figures }, and may have the paper's.

const MOST_PLOTTED_ROWS = 40;
const ROW_HEIGHT_PX = 34;

// Where page.css puts the rows' names beside the plots.
const HAS_NAME_COLUMN = matchMedia("(min-width: 901px)");

const HEADLINE_FIGURES = [
  { key: "availability", title: "Availability", unit: "%", decimals: 3 },
  { key: "handovers_per_served_terminal", title: "Handovers", unit: "per served terminal", decimals: 2, paper: "mean" },
  { key: "throughput_per_terminal_mbps", title: "Throughput", unit: "Mbps per terminal", decimals: 1 },
];

// One that is 0 everywhere is left out.
const OTHER_FIGURES = [
  { key: "never_served_count", title: "Never served", unit: "terminals", decimals: 1 },
  { key: "outage_share", title: "Outage", unit: "%", decimals: 3 },
  { key: "shortfall_share", title: "Below demand", unit: "%", decimals: 2 },
  { key: "handovers_p90", title: "Handovers", unit: "90th percentile", decimals: 0, paper: "p90" },
  { key: "reattaches_per_served_terminal", title: "Re-attaches", unit: "per served terminal", decimals: 2 },
  { key: "lower_bound_per_served_terminal", title: "Lower bound", unit: "per served terminal", decimals: 2 },
  { key: "feeder_handover_count", title: "Feeder handovers", unit: "in all", decimals: 0 },
  { key: "mean_snr", title: "SNR", unit: "linear", decimals: 2 },
];

/** One figure of a comparison: its means, or its differences between policies. */
class ComparedFigure {
  #kind;
  #isDifference;
  #factor;

  constructor(kind, isDifference) {
    this.#kind = kind;
    this.#isDifference = isDifference;
    this.#factor = kind.unit === "%" ? 100 : 1;
    this.unit = kind.unit === "%" && isDifference ? "% points" : kind.unit;
  }

  /** A dot for each row's mean, and a bar for its interval. */
  plot(rows) {
    const data = rows.flatMap((row, i) => {
      const estimate = row.figures[this.#kind.key];
      const ends = estimate && [estimate.mean, estimate.low ?? estimate.mean, estimate.high ?? estimate.mean];
      return estimate ? [{ value: [i, ...ends.map(value => this.#factor * value)], row }] : [];
    });
    const isShare = this.#factor === 100 && !this.#isDifference;
    const range = isShare ? { scale: true, max: ({ max }) => Math.max(100, max), minInterval: 0.001 } : {};
    const zero = this.#isDifference ? [{ xAxis: 0 }] : [];
    const axisLabel = { color: FAINT, hideOverlap: true, formatter: value => `${Number(value.toPrecision(6))}` };
    const made = figure(this.#kind.title, ROW_HEIGHT_PX * rows.length + 26, {
      grid: { left: 20, right: 20, top: 0, bottom: 26, outerBoundsMode: "none" },
      xAxis: valueAxis("", { splitNumber: 4, splitLine: { show: false }, axisTick: { show: true }, axisLabel, ...range }),
      yAxis: { type: "category", data: rows.map((_, i) => `${i}`), inverse: true, show: false },
      tooltip: tooltip(({ data: { row } }) => [row.name, this.#format(row)]),
      series: {
        id: "estimates",
        type: "custom",
        data,
        renderItem: ({ dataIndex, coordSys }, api) => this.#drawRow(data[dataIndex], coordSys, api),
        encode: { x: [1, 2, 3], y: 0 },
        markLine: { silent: true, symbol: "none", label: { show: false }, lineStyle: { color: FAINT }, data: zero },
      },
    });
    made.firstChild.append(element("small", {}, ` ${this.unit}`));
    return made;
  }

  /** Its own, and the paper's beside it. */
  columns() {
    const { key, title, paper } = this.#kind;
    const own = { title, unit: this.unit, value: row => row.figures[key]?.mean, format: (_, row) => this.#format(row) };
    return paper ? [own, numberColumn("Paper", row => row.paper?.[paper])] : [own];
  }

  // The mean, with half its interval. A share that is neither none nor all is never rounded to either.
  #format(row) {
    const { key, decimals } = this.#kind;
    const { mean, high } = row.figures[key];
    const value = this.#factor * mean;
    const least = 10 ** -decimals;
    const margin = high > mean ? ` ± ${formatNumber(this.#factor * (high - mean), decimals)}` : "";
    if (this.#isDifference) {
      return `${value > 0 ? "+" : ""}${formatNumber(value, decimals)}${margin}`;
    }
    if (this.#factor === 100 && value > 0 && value < least) {
      return `<${formatNumber(least, decimals)}${margin}`;
    }
    if (this.#factor === 100 && value < 100 && value > 100 - least) {
      return `>${formatNumber(100 - least, decimals)}${margin}`;
    }
    return `${formatNumber(value, decimals)}${margin}`;
  }

  #drawRow({ value: [i, ...ends], row }, { x: left, width }, api) {
    const [[mean, middle], [low], [high]] = ends.map(value => api.coord([value, i]));
    const y = middle + 8;
    const colour = !this.#isDifference && row.figures.never_served_count?.mean > 0 ? RED : BLUE;
    const line = (x1, x2, style) => ({ type: "line", shape: { x1, y1: y, x2, y2: y }, style });
    const text = (x, content, style) => ({
      type: "text",
      x,
      y: y - 7,
      style: { text: content, fontSize: 12, verticalAlign: "bottom", fill: INK, ...style },
    });
    const figures = this.#format(row);
    const halfWidth = 3.8 * figures.length - 18;
    const labels = HAS_NAME_COLUMN.matches
      ? [text(Math.min(Math.max(mean, left + halfWidth), left + width - halfWidth), figures, { align: "center" })]
      : [
          text(left, visible(row.name), {
            fill: FAINT,
            fontSize: 11,
            width: width - 7.6 * figures.length,
            overflow: "truncate",
          }),
          text(left + width, figures, { align: "right" }),
        ];
    const dot = { type: "circle", shape: { cx: mean, cy: y, r: 4.5 }, style: { fill: colour } };
    const children = [
      line(left, left + width, { stroke: "#d9dee6" }),
      line(low, high, { stroke: colour, lineWidth: 3 }),
      dot,
    ];
    return { type: "group", $mergeChildren: false, children: [...children, ...labels] };
  }
}

function intervalFigures(rows, isDifference) {
  const plotted = rows.slice(0, MOST_PLOTTED_ROWS);
  const nameOf = row => element("div", { title: visible(row.name), style: `height: ${ROW_HEIGHT_PX}px` }, row.name);
  const plots = HEADLINE_FIGURES.map(kind => new ComparedFigure(kind, isDifference).plot(plotted));
  return [
    element("div", { className: "intervals" }, element("div", { className: "names" }, plotted.map(nameOf)), plots),
    plotted.length < rows.length && note(`The first ${plotted.length} of ${formatNumber(rows.length)} are plotted.`),
  ];
}

function estimateTable(title, rows, isDifference) {
  const others = OTHER_FIGURES.filter(kind => rows.some(row => row.figures[kind.key]?.mean));
  const columns = [...HEADLINE_FIGURES, ...others].flatMap(kind => new ComparedFigure(kind, isDifference).columns());
  const name = { title, value: row => row.name, isText: true };
  return new SortableTable([name, ...columns], { pageSize: 20 }).show(rows).element;
}
