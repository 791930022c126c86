/** One recorded run: the map with its clock, the chosen terminal's plots, and the tables of terminals and gateways. */
class RunView {
  static #FRAME_MS = 80;

  #slider = element("input", { type: "range", min: 0, value: 0, ariaLabel: "Time", oninput: () => this.#show() });
  #play = element("button", { type: "button", className: "play", onclick: () => this.#togglePlay() }, "Play");
  #clock = element("output");
  #terminal = element("section", { id: "terminal" });
  #timer = null;
  #plots = null;
  #run;
  #recording;
  #map;
  #table;

  constructor(run, words, land) {
    const recording = new Recording(run.detail, words);
    this.#run = run;
    this.#recording = recording;
    const choose = id => {
      this.#choose(id);
      this.#terminal.scrollIntoView({ block: "nearest" });
    };
    const columns = this.#columns();
    this.#map = new NetworkMap(land, id => this.#choose(id), this.#unfollowed(), recording.tracks());
    this.#table = new SortableTable(columns, { sortedBy: columns[1], onChoose: choose }).show(recording.terminals);
    this.#slider.max = recording.frameCount - 1;
    this.#play.disabled = recording.frameCount < 2;
    const controls = element("div", { className: "row" }, this.#play, this.#slider, this.#clock);
    const tableNote = note(
      "In a terminal's throughput, an unserved step counts as 0. Its SNR is the mean while it is served.",
    );
    this.element = element(
      "div",
      {},
      element("section", { id: "map" }, controls, this.#map.element, this.#sampling()),
      this.#terminal,
      recording.terminals.length > 1 && section("terminals", "Terminals", this.#table.element, tableNote),
      recording.followedIds.length > 0 && connectionSection(recording, run.summary, choose),
      run.detail.gateways.length > 0 && this.#gateways(),
    );
    this.#open();
  }

  // On the least available of the followed terminals that have a link to show, and enough to plot.
  #open() {
    const start = this.#recording.instant(0);
    this.#map.open(start);
    const linkedIds = new Set(start.terminals.filter(terminal => terminal.satellite).map(terminal => terminal.id));
    const followed = this.#recording.terminals.filter(terminal => this.#recording.isFollowed(terminal.id));
    const served = followed.filter(terminal => linkedIds.has(terminal.id)).sort((a, b) => a.availability - b.availability);
    const first = served.find(terminal => terminal.availability >= 0.5) ?? served.at(-1) ?? followed[0];
    if (first) {
      this.#choose(first.id);
    }
    this.#show();
  }

  #sampling() {
    const { summary, detail } = this.#run;
    const of = (count, total, things) => count < total && `${formatNumber(count)} of ${formatNumber(total)} ${things}`;
    const frameS = this.#recording.secondsOfFrame(1);
    const sampleS = detail.linkStride * detail.stepS;
    const cuts = [
      detail.frameSteps.length < summary.step_count && `the map has a frame every ${formatDuration(frameS)}`,
      detail.linkStride > 1 && `a terminal's plots have a sample every ${formatDuration(sampleS)} and at each change`,
      of(
        detail.followed.length,
        summary.terminal_count,
        "terminals are followed, with links and plots, and the others are dots at their last places",
      ),
      of(detail.terminals.id.length, summary.terminal_count, "terminals are listed, the least available among them"),
      of(detail.satellites.length, summary.satellite_count, "satellites are drawn"),
      of(detail.gateways.length, detail.gatewayCount, "gateways are drawn"),
    ].filter(cut => cut);
    const text = `Sampled: ${cuts.join("; ")}. The figures count every terminal and step.`;
    return cuts.length > 0 && element("p", { id: "sampling", className: "note" }, text);
  }

  #unfollowed() {
    const others = this.#recording.terminals.filter(terminal => !this.#recording.isFollowed(terminal.id));
    const served = others.filter(terminal => terminal.isEverServed);
    return [
      { name: "Available 99% or more", colour: "#8cc5ab", terminals: served.filter(one => one.availability >= 0.99) },
      { name: "Available under 99%", colour: "#edb541", terminals: served.filter(one => one.availability < 0.99) },
      { name: "Never served", colour: RED, terminals: others.filter(one => !one.isEverServed) },
    ];
  }

  #columns() {
    const never = () => element("span", { className: "bad" }, "never served");
    const availability = {
      title: "Availability",
      value: terminal => (terminal.isEverServed ? terminal.availability : -1),
      format: share => (share < 0 ? never() : formatShare(share)),
    };
    const isSampled = this.#recording.followedIds.length < this.#recording.terminals.length;
    const hasPlots = terminal => (isSampled && this.#recording.isFollowed(terminal.id) ? "yes" : null);
    return [
      { title: "Terminal", value: terminal => terminal.id, isText: true },
      availability,
      numberColumn("Throughput (Mbps)", terminal => terminal.throughputMbps, 1),
      numberColumn("Handovers", terminal => terminal.handoverCount),
      numberColumn("Drops", terminal => terminal.dropCount),
      numberColumn("Lapse (s)", terminal => terminal.lapseS, 1),
      numberColumn("SNR (dB)", terminal => terminal.snrDb, 1),
      numberColumn("Latitude", terminal => terminal.latitudeDeg, 2),
      numberColumn("Longitude", terminal => terminal.longitudeDeg, 2),
      { title: "Followed", value: hasPlots, isText: true },
    ];
  }

  #gateways() {
    const mean = values => values.reduce((sum, value) => sum + value, 0) / values.length;
    const columns = [
      { title: "Gateway", value: gateway => gateway.id, isText: true },
      numberColumn("Mean terminals", gateway => mean(gateway.terminals), 1),
      numberColumn("Mean feeder links", gateway => mean(gateway.feeders), 1),
      numberColumn("Most feeder links", gateway => Math.max(...gateway.feeders)),
      { title: "In service", value: gateway => mean(gateway.inService), format: formatShare },
      numberColumn("Antennas", gateway => gateway.antennaCount),
      numberColumn("Latitude", gateway => gateway.point[1], 2),
      numberColumn("Longitude", gateway => gateway.point[0], 2),
    ];
    const table = new SortableTable(columns, { sortedBy: columns[1], direction: -1 }).show(this.#recording.gatewayLoads());
    const method = note("Over the map's frames, and the satellites on it that serve someone.");
    return section("gateways", "Gateways", table.element, method);
  }

  #choose(id) {
    const terminal = this.#recording.terminals.find(listed => listed.id === id);
    const changes = `${formatCount(terminal.handoverCount, "handover")} and ${formatCount(terminal.dropCount, "drop")}`;
    const figures = terminal.isEverServed
      ? `Available ${formatShare(terminal.availability)} of its time, with ${changes}. `
      : "It was never served. ";
    const seek = seconds => {
      this.#slider.value = this.#recording.frameNear(seconds);
      this.#show();
    };
    const history = this.#recording.isFollowed(id) ? this.#recording.history(id) : null;
    this.#plots = history && new TerminalPlots(history, this.#run.summary, seek);
    fill(
      this.#terminal,
      element("h2", {}, "Terminal ", element("bdi", {}, id)),
      note(figures, this.#recording.terminals.length > 1 && "Choose another on the map or in the table."),
      this.#plots?.element ?? note("It is not followed, so it has no plots. To have them, list it first in the scenario."),
    );
    this.#plots?.mark(this.#recording.secondsOfFrame(this.#slider.valueAsNumber));
    this.#map.choose(id);
    this.#table.choose(id);
  }

  #show() {
    const frame = this.#slider.valueAsNumber;
    const seconds = this.#recording.secondsOfFrame(frame);
    this.#slider.ariaValueText = formatTime(this.#run.summary.start_time, seconds);
    fill(this.#clock, this.#slider.ariaValueText);
    this.#map.show(this.#recording.instant(frame));
    this.#plots?.mark(seconds);
  }

  #togglePlay() {
    const isAtEnd = () => this.#slider.value === this.#slider.max;
    const advance = () => {
      this.#slider.value = isAtEnd() ? 0 : this.#slider.valueAsNumber + 1;
      this.#show();
      this.#timer = setTimeout(advance, RunView.#FRAME_MS);
      if (isAtEnd() || !this.element.isConnected) {
        this.#togglePlay();
      }
    };
    clearTimeout(this.#timer);
    this.#timer = this.#timer === null ? setTimeout(advance) : null;
    fill(this.#play, this.#timer === null ? "Play" : "Pause");
  }
}
