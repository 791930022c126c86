// A sweep's groups of runs side by side.

// The first notice of each kind, under its run's name unless every run has it.
function sweepNoticeLines(runs) {
  const notices = runs.flatMap(run => run.notices.map(({ kind, messages: [message] }) => ({ kind, message, run })));
  const firsts = notices.filter(notice => notices.find(other => other.kind === notice.kind) === notice);
  const isOfAll = ({ message }) => notices.filter(other => other.message === message).length === runs.length;
  return firsts.map(notice => asSentence(isOfAll(notice) ? notice.message : `${notice.run.name}: ${notice.message}`));
}

function differenceSection({ groups, differences }) {
  const rows = differences.map(({ group_index: group, baseline_index: baseline, figures }) => ({
    name: groups[group].name.replace(groups[group].policy, policy => `${policy} − ${groups[baseline].policy}`),
    figures,
  }));
  return section(
    "differences",
    "Differences between policies",
    note("Taken seed by seed, and so on the same terminals. An interval that holds 0 does not tell the two apart."),
    intervalFigures(rows, true),
    estimateTable("Difference", rows, true),
  );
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
  const recordedCases = runs.length < groupCount ? `the first ${runs.length} cases` : "each case";
  const recorded = hasSeeds ? `the first seed of ${recordedCases}` : recordedCases;
  return [
    subtitle([formatCount(simulationCount, "simulation"), ...extent].join(" · ")),
    element(
      "section",
      { id: "comparison" },
      intervalFigures(groups, false),
      note(
        hasSeeds
          ? `Means over ${seedCounts.join(" or ")} seeds, with 95% intervals. `
          : "One run each, so there are no intervals. ",
        "Fewer handovers are better only at the same availability. ",
        "A policy that meets demand delivers just that, and the others all that a link carries; an unserved step counts as 0.",
      ),
      attentionList([
        neverServedCount > 0 && `Some terminals were never served in ${cases}, which are red.`,
        ...noticeLines(sweep.notices),
        ...sweepNoticeLines(runs),
      ]),
      estimateTable("Case", groups, false),
      groups.length < groupCount &&
        note(`Sampled: these are the first ${groups.length} of ${formatNumber(groupCount)} cases.`),
      sweep.paperCaveats.map(caveat => note(caveat)),
    ),
    sweep.differences.length > 0 && differenceSection(sweep),
    runs.length < simulationCount && note(`Sampled: the curves and the maps below are of ${recorded}.`),
  ];
}
