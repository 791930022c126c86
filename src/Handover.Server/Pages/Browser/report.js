// The report of one simulation, of a sweep, or of a scored schedule.

function factsSection(run) {
  const figures = section("figures", "Figures", factTable(summaryFacts(run.summary)));
  const scenario = section("scenario", "Scenario", factTable([["Run", run.name], ...run.facts]));
  return element("div", { className: "columns" }, figures, scenario);
}

function runAttention(run) {
  return attentionList([...concernsOf(run.summary), ...noticeLines(run.notices)]);
}

function subtitle(text) {
  return element("p", { className: "subtitle" }, text);
}

function simulationParts([run], words, land) {
  return [
    subtitle(`${run.name} · ${extentOf(run.summary)}`),
    answerCards(run),
    runAttention(run),
    new RunView(run, words, land).element,
    run.summary.terminal_count > 1 && distributionSection([run]),
    historySection([run]),
    factsSection(run),
  ];
}

/** The curves of several runs together, and then any one of them in detail. */
function severalRunsParts(runs, words, land) {
  const detail = element("div");
  const show = run =>
    fill(
      detail,
      note(extentOf(run.summary)),
      answerCards(run),
      runAttention(run),
      new RunView(run, words, land).element,
      factsSection(run),
    );
  const options = runs.map(run => element("option", {}, run.name));
  const select = element("select", { ariaLabel: "Run", onchange: () => show(runs[select.selectedIndex]) }, options);
  show(runs[0]);
  const hasSpread = runs.some(run => run.summary.terminal_count > 1);
  return [hasSpread && distributionSection(runs), historySection(runs), section("run", "One run in detail", select, detail)];
}

async function showReport() {
  const [{ runNames, words, sweep, score }, land] = await Promise.all([pageData("page"), pageData("land")]);
  const recordings = await Promise.all(runNames.map((_, i) => pageData(`run-${i}`)));
  const runs = recordings.map(({ overview, detail }, index) => ({ index, name: runNames[index], ...overview, detail }));
  const main = document.querySelector("main");
  if (sweep) {
    fill(main, comparisonParts(sweep, runs), severalRunsParts(runs, words, land));
  } else if (score) {
    fill(main, scoreParts(score, runs), severalRunsParts(runs, words, land));
  } else {
    fill(main, simulationParts(runs, words, land));
  }
  main.ariaBusy = false;
}

showReport();
