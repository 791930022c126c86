// What all plots share.

const INK = "#1c2330";
const FAINT = "#566173";
const BLUE = "#0072b2";
const RED = "#c43c00";
const AMBER = "#e69f00";
const GREEN = "#009e73";
const PURPLE = "#8e44ad";

// Okabe and Ito's, which suit colour-blind readers; without their yellow, which is faint on white.
const COLOURS = [BLUE, AMBER, GREEN, "#cc79a7", "#d55e00", "#56b4e9", "#000000"];
const DASHES = ["solid", [8, 4], [2, 3], [8, 3, 2, 3], [5, 5]];

// A chart takes its size from its box, so it is drawn once that is in the page, and ends when the box leaves it.
const chartBoxes = new ResizeObserver(entries => {
  for (const { target } of entries) {
    const chart = echarts.getInstanceByDom(target);
    if (!target.isConnected) {
      chart?.dispose();
      chartBoxes.unobserve(target);
    } else if (chart) {
      chart.resize();
    } else if (target.clientWidth > 0) {
      target.draw(echarts.init(target));
    }
  }
});

/** An element that calls `draw` with its chart. */
function chartBox(properties, draw) {
  const box = element("div", { role: "img", ...properties, draw });
  chartBoxes.observe(box);
  return box;
}

function chartFigure(ariaLabel, heightPx, option, onDrawn = () => {}) {
  const box = chartBox({ ariaLabel }, chart => {
    chart.setOption({ animation: false, textStyle: { fontFamily: "system-ui, sans-serif" }, ...option });
    onDrawn(chart);
  });
  box.style.height = `${heightPx}px`;
  return element("figure", {}, box);
}

/** The same, under its title. */
function figure(title, ...chart) {
  const made = chartFigure(title, ...chart);
  made.prepend(element("h3", {}, title));
  return made;
}

function valueAxis(name, more = {}) {
  return {
    type: "value",
    name,
    nameLocation: "middle",
    nameGap: 26,
    nameTextStyle: { color: FAINT },
    axisLine: { show: false, onZero: false },
    axisTick: { show: false },
    axisLabel: { color: FAINT, hideOverlap: true },
    splitLine: { lineStyle: { color: "#e6eaf0" } },
    ...more,
  };
}

function timeAxis(durationS, more = {}) {
  const unit = timeUnit(durationS);
  const axisLabel = { color: FAINT, hideOverlap: true, showMaxLabel: false };
  return valueAxis(`Time since the start (${unit.name})`, { min: 0, max: durationS / unit.seconds || 1, axisLabel, ...more });
}

/** `linesOf` gives the lines of text for what the pointer is over. */
function tooltip(linesOf, more = {}) {
  const formatter = item => element("div", {}, linesOf(item).map(line => line && element("div", {}, line)));
  return { confine: true, textStyle: { fontSize: 12 }, formatter, ...more };
}

/** Curves of { name, points }. Those that coincide are drawn as one, under all their names, so that none hides another. */
function curveFigure(title, xAxis, yAxis, curves, seriesOptions = {}) {
  const distinct = new Map();
  curves.forEach((curve, index) => {
    const key = JSON.stringify(curve.points);
    const first = distinct.get(key) ?? { index, points: curve.points, numbers: [], names: [] };
    first.numbers.push(index + 1);
    first.names.push(curve.name);
    distinct.set(key, first);
  });
  const drawn = [...distinct.values()];
  const made = figure(title, 250, {
    grid: { left: 48, right: 14, top: 12, bottom: 44 },
    xAxis,
    yAxis: { ...yAxis, nameGap: 36 },
    tooltip: tooltip(item => [...drawn[item.seriesIndex].names, item.value.map(value => formatNumber(value, 2)).join(", ")]),
    series: drawn.map(({ index, points }) => ({
      type: "line",
      data: points,
      color: COLOURS[index % COLOURS.length],
      lineStyle: { type: DASHES[index % DASHES.length], width: 2 },
      symbol: "circle",
      symbolSize: 7,
      itemStyle: { opacity: points.length > 1 ? 0 : 1 },
      emphasis: { focus: "series", itemStyle: { opacity: 1 } },
      ...seriesOptions,
    })),
  });
  const coinciding = drawn.filter(curve => curve.numbers.length > 1).map(curve => curve.numbers.join(" = "));
  if (coinciding.length > 0) {
    made.append(note(`Identical curves: ${coinciding.join("; ")}.`));
  }
  return made;
}

/** The key to `curveFigure`, for curves of these names. */
function curveLegend(names) {
  const strokes = ["━━", "╸╸╸", "···", "╸·╸", "╍╍"];
  const entry = (name, index) => legendEntry(strokes[index % DASHES.length], COLOURS[index % COLOURS.length], `${index + 1}: ${name}`);
  return names.length > 1 && element("div", { className: "row legend" }, names.map(entry));
}

function legendEntry(symbol, colour, text) {
  return element("span", {}, element("b", { style: `color: ${colour}` }, symbol), text);
}
