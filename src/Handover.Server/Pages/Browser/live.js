// The live page: the caller's runs, and one of them on the map. It makes the calls that any JSON client could.

const MOST_LIVE_TERMINALS = 2000;
const REFRESH_S = 1;
const LIST_REFRESH_MS = 3000;

// A summary takes its turn with the run's steps, for a time that grows with the terminals.
const SUMMARY_REFRESH_MS = 2000;
const SUMMARY_REFRESH_MS_PER_TERMINAL = 0.5;

function pause(milliseconds) {
  return new Promise(resolve => setTimeout(resolve, milliseconds));
}

/** Lists the runs again and again, and watches the chosen one. The token is kept in memory only. */
class LivePage {
  #select = element("select", { onchange: () => this.#watch() });
  #chooser = element("label", { hidden: true }, "Run ", this.#select);
  #listStatus = element("p", { id: "list-status", role: "status" });
  #watchStatus = element("p", { id: "watch-status", role: "status" });
  #shown = element("div");
  #token = "";
  #runIds = [];
  #listing = new AbortController();
  #watching = null;
  #land;

  constructor(main, needsToken, land) {
    this.#land = land;
    const field = element("input", { type: "password", autocomplete: "off", required: true, pattern: "\\s*[!-~]+\\s*" });
    const onsubmit = event => {
      event.preventDefault();
      this.#connect(field.value.trim());
    };
    const form = element(
      "form",
      { className: "row", onsubmit },
      element("label", {}, "Token ", field),
      element("button", {}, "Connect"),
    );
    fill(
      main,
      needsToken && form,
      element("div", { className: "row" }, this.#chooser, this.#listStatus, this.#watchStatus),
      this.#shown,
    );
    if (!needsToken) {
      this.#connect("");
    }
  }

  async #connect(token) {
    this.#listing.abort();
    this.#watching?.abort();
    this.#watching = null;
    this.#token = token;
    this.#showRuns([]);
    [this.#shown, this.#watchStatus].forEach(part => fill(part));
    const { signal } = (this.#listing = new AbortController());
    while (!signal.aborted) {
      try {
        this.#showRuns(await this.#listRuns(signal));
        fill(this.#listStatus, this.#runIds.length === 0 && "There are no live runs. One shows here as soon as it starts.");
      } catch (error) {
        fill(this.#listStatus, !signal.aborted && LivePage.#explain(error));
        if (error.code === "UNAUTHENTICATED") {
          return;
        }
      }
      await pause(LIST_REFRESH_MS);
    }
  }

  async #listRuns(signal) {
    const runs = [];
    let pageToken = "";
    do {
      for await (const page of call("ListRuns", { page_size: 1000, page_token: pageToken }, this.#token, signal)) {
        runs.push(...page.runs);
        pageToken = page.next_page_token;
      }
    } while (pageToken);
    return runs;
  }

  // A watch that has ended starts again with the next list: on the same run if that is still there, and else on the first.
  #showRuns(runs) {
    const ids = runs.map(run => run.run_id);
    const chosen = this.#select.value;
    if (ids.join() !== this.#runIds.join()) {
      this.#runIds = ids;
      fill(
        this.#select,
        runs.map(run => element("option", { value: run.run_id, selected: run.run_id === chosen }, LivePage.#label(run))),
      );
    }
    this.#chooser.hidden = ids.length === 0;
    if (ids.length > 0 && (this.#watching === null || this.#select.value !== chosen)) {
      this.#watch();
    }
  }

  async #watch() {
    this.#watching?.abort();
    const watching = (this.#watching = new AbortController());
    const runId = this.#select.value;
    const options = { max_terminal_count: MOST_LIVE_TERMINALS, include_idle_satellites: true };
    let view = null;
    let latest = null;
    let ending = `The watch of ${runId} has ended.`;
    try {
      const request = { run_id: runId, interval_s: REFRESH_S, assignment_options: options };
      for await (const { assignment, notices } of call("WatchRun", request, this.#token, watching.signal)) {
        ending = notices.at(-1)?.message ?? ending;
        if (assignment && !view) {
          view = new LiveView(this.#land);
          fill(this.#shown, view.element);
          fill(this.#watchStatus);
        }
        if (assignment) {
          view.show(assignment);
          const isFirst = latest === null;
          latest = assignment;
          if (isFirst) {
            this.#summarize(runId, view, () => latest, watching.signal);
          }
        }
      }
    } catch (error) {
      ending = LivePage.#explain(error);
    }
    if (!watching.signal.aborted) {
      fill(this.#watchStatus, element("span", { className: "bad" }, "Not live: "), ending);
      this.#watching = null;
      watching.abort();
    }
  }

  // Only after a step, because getting a run keeps it from expiring. The watch tells of any failure.
  async #summarize(runId, view, latestAssignment, signal) {
    let summarizedSequence = 0;
    while (!signal.aborted) {
      const { sequence, incarnation, terminal_count: terminalCount } = latestAssignment();
      if (sequence > summarizedSequence) {
        const replies = call("ReadRun", { run_id: runId, incarnation }, this.#token, signal);
        const summary = (await replies.next().catch(() => null))?.value?.summary;
        if (summary) {
          summarizedSequence = Number(summary.step_count);
          view.showSummary(summary);
        }
      }
      await pause(SUMMARY_REFRESH_MS + SUMMARY_REFRESH_MS_PER_TERMINAL * terminalCount);
    }
  }

  // A run that an earlier release stored may have only its id.
  static #label({ run_id: id, policy, satellite_count: satelliteCount }) {
    return satelliteCount > 0 ? `${id} (${wordsOf(policy)}, ${formatCount(satelliteCount, "satellite")})` : id;
  }

  static #explain(error) {
    return error instanceof CallError ? error.message : `The server cannot be reached (${error.message}).`;
  }
}

Promise.all([pageData("page"), pageData("land")]).then(([server, land]) => {
  const main = document.querySelector("main");
  new LivePage(main, server.needsToken, land);
  main.ariaBusy = false;
});
