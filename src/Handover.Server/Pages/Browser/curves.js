// Plots with a curve for each of several runs.

// First Okabe and Ito's, which suit colour-blind readers, without their yellow, which is faint on white.
const COLOURS = [
  BLUE,
  AMBER,
  GREEN,
  "#cc79a7",
  "#d55e00",
  "#56b4e9",
  "#000000",
  PURPLE,
  "#8c6d31",
  "#7f7f7f",
  "#9a9a00",
  "#b0003a",
];
const DASHES = ["solid", "dashed", "dotted"];

function penOf(index) {
  return { colour: COLOURS[index % COLOURS.length], dash: DASHES[index % DASHES.length] };
}

/** Curves of { run, points }. Those that coincide are drawn as one, under all their names, so that none hides another. */
function curveFigure(title, xAxis, yAxis, curves) {
  const distinct = new Map();
  for (const { run, points } of curves) {
    const key = JSON.stringify(points);
    distinct.set(key, { points, runs: [...(distinct.get(key)?.runs ?? []), run] });
  }
  const drawn = [...distinct.values()];
  const describe = ({ seriesIndex, value }) => [
    ...drawn[seriesIndex].runs.map(run => run.name),
    value.map(number => formatNumber(number, 2)).join(", "),
  ];
  const made = figure(title, 250, {
    grid: { left: 48, right: 14, top: 12, bottom: 44 },
    xAxis,
    yAxis: { ...yAxis, nameGap: 36 },
    tooltip: tooltip(describe),
    series: drawn.map(({ runs: [{ index }], points }) => ({
      type: "line",
      data: points,
      color: penOf(index).colour,
      lineStyle: { type: penOf(index).dash, width: 2 },
      symbol: "circle",
      symbolSize: 7,
      itemStyle: { opacity: points.length > 1 ? 0 : 1 },
      emphasis: { focus: "series", itemStyle: { opacity: 1 } },
    })),
  });
  const coinciding = drawn
    .filter(({ runs }) => runs.length > 1)
    .map(({ runs }) => runs.map(run => run.index + 1).join(" = "));
  if (coinciding.length > 0) {
    made.append(note(`Identical curves: ${coinciding.join("; ")}.`));
  }
  return made;
}

/** The figures that `figuresOf` makes of some runs, under a key in which each run can be switched off. */
function curveFigures(runs, figuresOf) {
  const plots = element("div", { className: "plots" }, figuresOf(runs));
  const redraw = () => fill(plots, figuresOf(runs.filter((_, i) => boxes[i].checked)));
  const boxes = runs.map(() => element("input", { type: "checkbox", checked: true, onchange: redraw }));
  const key = runs.map((run, i) => {
    const { colour, dash } = penOf(run.index);
    const stroke = element("span", { className: "stroke", style: `border-top: 3px ${dash} ${colour}` });
    return element("label", {}, boxes[i], stroke, `${run.index + 1}: ${run.name}`);
  });
  return [runs.length > 1 && element("div", { className: "row legend" }, key), plots];
}
