function instantOf(assignment) {
  const placed = (things, more) =>
    new Map(
      things.map(thing => [thing.id, { id: thing.id, point: [thing.longitude_deg, thing.latitude_deg], ...more(thing) }]),
    );
  const gateways = placed(assignment.gateways, gateway => ({ isInService: gateway.in_service }));
  const satellites = placed(assignment.satellites, satellite => ({
    altitudeKm: satellite.altitude_km,
    load: satellite.load,
    isInService: satellite.in_service,
    gateway: gateways.get(satellite.gateway_id),
  }));
  const terminals = placed(assignment.terminals, terminal => ({
    satellite: satellites.get(terminal.satellite_id),
    outage: assignment.sequence > 0 ? wordsOf(terminal.outage_reason) : "no step yet",
  }));
  return {
    maskDeg: assignment.min_elevation_deg,
    terminals: [...terminals.values()],
    satellites: [...satellites.values()],
    gateways: [...gateways.values()],
  };
}

/** One live run's figures, map and terminals. */
class LiveView {
  static #MOST_NOTICES = 5;

  #cards = element("div", { className: "cards" });
  #attention = element("div");
  #sampling = note();
  #assignment = null;
  #summary = null;
  #isPlaced = false;
  #map;
  #table;

  constructor(land) {
    const choose = id => {
      this.#map.choose(id);
      this.#table.choose(id);
    };
    const unserved = terminal => element("span", { className: "bad" }, terminal.outage);
    const columns = [
      { title: "Terminal", value: terminal => terminal.id, isText: true },
      {
        title: "Unserved",
        value: terminal => (terminal.satellite ? null : terminal.outage),
        format: (_, row) => unserved(row),
        isText: true,
      },
      { title: "Satellite", value: terminal => terminal.satellite?.id, isText: true },
      { title: "Gateway", value: terminal => terminal.satellite?.gateway?.id, isText: true },
      numberColumn("Latitude", terminal => terminal.point[1], 2),
      numberColumn("Longitude", terminal => terminal.point[0], 2),
    ];
    this.#map = new NetworkMap(land, choose);
    this.#table = new SortableTable(columns, { sortedBy: columns[1], onChoose: choose });
    this.element = element(
      "div",
      {},
      this.#cards,
      this.#attention,
      element("section", { id: "map" }, this.#map.element, this.#sampling),
      element("section", { id: "terminals" }, element("h2", {}, "Terminals"), this.#table.element),
    );
  }

  show(assignment) {
    const instant = instantOf(assignment);
    const total = assignment.terminal_count;
    this.#assignment = assignment;
    this.#showCards();
    const listedCount = instant.terminals.length;
    fill(
      this.#sampling,
      listedCount < total &&
        `Sampled: ${formatNumber(listedCount)} of ${formatNumber(total)} terminals are shown. The figures count all.`,
    );
    if (this.#isPlaced) {
      this.#map.show(instant);
    } else {
      this.#map.open(instant);
    }
    this.#isPlaced ||= listedCount > 0 && assignment.sequence > 0;
    this.#table.show(instant.terminals);
  }

  /** The figures of all steps so far, which come less often than the assignment. */
  showSummary(summary) {
    this.#summary = summary;
    this.#showCards();
    const messages = summary.notices.slice(-LiveView.#MOST_NOTICES).map(notice => asSentence(notice.message));
    fill(this.#attention, attentionList([...concernsOf(summary), ...messages]));
  }

  #showCards() {
    const {
      served_count: served,
      terminal_count: total,
      total_handover_count: handovers,
      sequence,
      time,
    } = this.#assignment;
    const asOf = made => {
      made.append(note(`Up to step ${formatNumber(this.#summary.step_count)}`));
      return made;
    };
    fill(
      this.#cards,
      this.#summary ? asOf(availabilityCard(this.#summary)) : card("Availability", NO_VALUE),
      card(
        "Served now",
        `${formatNumber(served)} of ${formatNumber(total)}`,
        `Step ${formatNumber(sequence)}`,
        formatTime(time),
      ),
      card("Handovers", formatNumber(handovers), "in all steps so far"),
      this.#summary ? throughputCard(this.#summary) : card("Throughput", NO_VALUE),
    );
  }
}
