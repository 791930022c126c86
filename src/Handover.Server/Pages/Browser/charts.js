// What all plots share.

const INK = "#1c2330";
const FAINT = "#566173";
const BLUE = "#0072b2";
const RED = "#c43c00";
const AMBER = "#e69f00";
const GREEN = "#009e73";
const PURPLE = "#8e44ad";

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
  return valueAxis(`Time since the start (${unit.name})`, {
    min: 0,
    max: durationS / unit.seconds || 1,
    axisLabel,
    ...more,
  });
}

/** `linesOf` gives the lines of text for what the pointer is over. */
function tooltip(linesOf, more = {}) {
  const formatter = item =>
    element(
      "div",
      {},
      linesOf(item).map(line => line && element("div", {}, line)),
    );
  return { confine: true, textStyle: { fontSize: 12 }, formatter, ...more };
}

function legendEntry(symbol, colour, text) {
  return element("span", {}, element("b", { style: `color: ${colour}` }, symbol), text);
}
