/**
 * The network at one instant, on a map with its legend. An instant is { maskDeg, terminals, satellites, gateways }, and
 * each of those has an id and a point. Besides:
 * - a terminal has its satellite, or else the reason for its outage;
 * - a satellite has altitudeKm, load, isInService, and its gateway if it has one;
 * - a gateway has isInService.
 */
class NetworkMap {
  static #MOST_NAMES = 30;
  static #MOST_FOOTPRINTS = 12;
  static #MOST_FEEDER_LINKS = 300;
  static #NEAR_PIXELS = 10;

  #view = new MapView(
    pixelsTo => this.#nearest(pixelsTo),
    () => this.fit(),
  );
  #legend = element("div", { className: "row legend" });
  #instant = { terminals: [], satellites: [], gateways: [] };
  #chosenId = null;
  #boxes = {};
  #land;
  #others;
  #tracks;
  #onChoose;

  /**
   * @param land The coastlines in TopoJSON, or null.
   * @param others Terminals that stay as they are at all times, in groups of { name, colour, terminals }.
   * @param tracks The ways of moving terminals, each a list of points.
   */
  constructor(land, onChoose, others = [], tracks = []) {
    this.#tracks = tracks;
    this.#land = land;
    this.#others = others.filter(group => group.terminals.length > 0);
    this.#onChoose = onChoose;
    const switches = ["Links", "Feeder links", "Footprints", "Idle satellites", "Names"].map(name => {
      this.#boxes[name] = element("input", { type: "checkbox", checked: true, onchange: () => this.#drawSky() });
      return element("label", {}, this.#boxes[name], name);
    });
    this.element = element(
      "div",
      {},
      this.#view.element,
      element("div", { className: "row apart" }, this.#legend, element("div", { className: "row legend" }, switches)),
      !land && note("This build has no coastlines, which come from npm. Install the tool to have them."),
    );
    this.#drawGround();
  }

  /** Shows the first instant of a run, with the view and the layers that suit its size. */
  open(instant) {
    const usedCount = instant.satellites.filter(satellite => satellite.load > 0).length;
    this.#boxes.Footprints.checked = usedCount <= NetworkMap.#MOST_FOOTPRINTS;
    this.#boxes["Feeder links"].checked = usedCount <= NetworkMap.#MOST_FEEDER_LINKS;
    this.#boxes["Feeder links"].parentElement.hidden = instant.gateways.length === 0;
    this.#boxes.Names.checked = instant.terminals.length <= NetworkMap.#MOST_NAMES;
    this.show(instant);
    this.fit();
  }

  show(instant) {
    this.#instant = instant;
    this.#drawSky();
    const hasGateways = instant.gateways.length > 0;
    fill(
      this.#legend,
      legendEntry("■", GREEN, "Served"),
      legendEntry("✖", RED, "Unserved"),
      this.#tracks.length > 0 && legendEntry("━", GREEN, "Track"),
      legendEntry("●", BLUE, "Satellite in use"),
      legendEntry("•", "#8391a6", "Idle satellite"),
      instant.satellites.some(satellite => !satellite.isInService) && legendEntry("●", RED, "Satellite out of service"),
      hasGateways && legendEntry("▲", PURPLE, "Gateway"),
      instant.gateways.some(gateway => !gateway.isInService) && legendEntry("▲", RED, "Failed gateway"),
      this.#others.map(group => legendEntry("•", group.colour, group.name)),
    );
  }

  choose(terminalId) {
    this.#chosenId = terminalId;
    this.#drawSky();
  }

  fit() {
    const terminals = [...this.#instant.terminals, ...this.#others.flatMap(group => group.terminals)];
    this.#view.fit([...terminals.map(terminal => terminal.point), ...this.#tracks.flat()], 20);
  }

  #drawGround() {
    const polygons = this.#land
      ? topojson.feature(this.#land, this.#land.objects.land).features[0].geometry.coordinates
      : [];
    const style = { stroke: "#a9b3a6", lineWidth: 0.6 };
    const shores = polygons.flatMap(rings => rings.slice(0, 1)).flatMap(flatLines);
    const lakes = polygons.flatMap(rings => rings.slice(1)).flatMap(flatLines);
    this.#view.draw("ground", [
      areaSeries("land", shores, { ...style, fill: "#fbf9f0" }),
      areaSeries("lakes", lakes, { ...style, fill: "#e1ecf5" }),
      lineSeries("tracks", this.#tracks.flatMap(flatLines), GREEN, 1.5),
      ...this.#others.map(group =>
        pointSeries(group.name, group.terminals, group.colour, 2, { large: true, symbol: "rect" }),
      ),
    ]);
  }

  #drawSky() {
    const { terminals, satellites, gateways, maskDeg } = this.#instant;
    const isOn = name => this.#boxes[name].checked;
    const served = terminals.filter(terminal => terminal.satellite);
    const unserved = terminals.filter(terminal => !terminal.satellite);
    const used = satellites.filter(satellite => satellite.load > 0);
    const idle = isOn("Idle satellites")
      ? satellites.filter(satellite => satellite.load === 0 && satellite.isInService)
      : [];
    const chosen = terminals.filter(terminal => terminal.id === this.#chosenId);
    const chosenSatellites = chosen.flatMap(terminal => terminal.satellite ?? []);

    const footprints = (isOn("Footprints") ? used : chosenSatellites).flatMap(satellite =>
      flatLines(footprint(satellite.point, satellite.altitudeKm, maskDeg)),
    );
    const links = (from, other) =>
      from.filter(end => end[other]).flatMap(end => flatLines(arc(end.point, end[other].point)));
    const isFew = terminals.length <= NetworkMap.#MOST_NAMES;
    const crowding = terminals.length > 200 ? 0.65 : 1;
    const scale = Math.min(1, Math.max(isFew ? 0.8 : 0.4, innerWidth / 1100)) * crowding;
    const names = things => (isOn("Names") ? nameLabels(things, this.#chosenId) : {});
    const working = gateways.filter(gateway => gateway.isInService);
    const failed = gateways.filter(gateway => !gateway.isInService);
    const cross = "path://M2 0L5 3L8 0L10 2L7 5L10 8L8 10L5 7L2 10L0 8L3 5L0 2Z";
    this.#view.draw("sky", [
      areaSeries("footprints", footprints, {
        fill: "rgba(0, 114, 178, 0.07)",
        stroke: "rgba(0, 114, 178, 0.4)",
        lineWidth: 0.8,
      }),
      pointSeries("idle", idle, "#8391a6", (idle.length > 2000 ? 2 : 3.5) * scale, { large: true }),
      lineSeries("feeders", isOn("Feeder links") ? links(used, "gateway") : [], PURPLE, (isFew ? 1.1 : 0.7) * scale),
      lineSeries("links", isOn("Links") ? links(served, "satellite") : [], BLUE, 1.1 * scale),
      lineSeries("chosen path", [...links(chosen, "satellite"), ...links(chosenSatellites, "gateway")], INK, 2),
      pointSeries("satellites", used, BLUE, 7 * scale, names(used)),
      pointSeries(
        "failed satellites",
        satellites.filter(satellite => !satellite.isInService),
        RED,
        7 * scale,
      ),
      pointSeries("gateways", working, PURPLE, 11 * scale, { symbol: "triangle", ...names(working) }),
      pointSeries("failed gateways", failed, RED, 11 * scale, { symbol: "triangle", ...names(failed) }),
      pointSeries("served", served, GREEN, 7 * scale, { symbol: "rect", ...names(served) }),
      pointSeries("unserved", unserved, RED, 11 * scale, { symbol: cross, ...names(unserved) }),
      pointSeries("chosen", chosen, "transparent", 16, {
        itemStyle: { color: "transparent", borderColor: INK, borderWidth: 2, opacity: 1 },
        ...nameLabels(chosen),
      }),
    ]);
  }

  #nearest(pixelsTo) {
    const { terminals, satellites, gateways } = this.#instant;
    const state = terminal => (terminal.satellite ? `on ${terminal.satellite.id}` : `unserved (${terminal.outage})`);
    const choosable = (terminal, text) => ({ text: `${terminal.id}: ${text}`, choose: () => this.#onChoose(terminal.id) });
    const kinds = [
      [terminals, terminal => choosable(terminal, state(terminal))],
      [gateways, gateway => ({ text: `Gateway ${gateway.id}${gateway.isInService ? "" : ", failed"}` })],
      ...this.#others.map(group => [group.terminals, terminal => choosable(terminal, group.name.toLowerCase())]),
      [
        satellites,
        ({ id, altitudeKm, load }) => ({
          text: `Satellite ${id}, at ${formatNumber(altitudeKm)} km, serving ${formatNumber(load)}`,
        }),
      ],
    ];
    for (const [things, describe] of kinds) {
      const nearest = things.reduce(
        (best, thing) => (pixelsTo(thing.point) < pixelsTo(best.point) ? thing : best),
        things[0],
      );
      if (nearest && pixelsTo(nearest.point) <= NetworkMap.#NEAR_PIXELS) {
        return describe(nearest);
      }
    }
    return null;
  }
}

function pointSeries(id, things, color, symbolSize, more = {}) {
  const data = things.map(thing => thing.point);
  const drawing = { silent: true, progressive: 0, largeThreshold: 500, z: 5, itemStyle: { color, opacity: 1 } };
  return { id, type: "scatter", data, symbolSize, label: { show: false }, ...drawing, ...more };
}

function nameLabels(things, exceptId = null) {
  const formatter = ({ dataIndex }) => (things[dataIndex].id === exceptId ? "" : shortened(things[dataIndex].id, 24));
  const label = {
    show: true,
    position: "right",
    formatter,
    color: INK,
    fontSize: 11,
    textBorderColor: "#fff",
    textBorderWidth: 2.5,
  };
  return { label, labelLayout: { hideOverlap: true } };
}

function lineSeries(id, lines, color, width) {
  const data = lines.map(coords => ({ coords }));
  const drawing = {
    polyline: true,
    clip: true,
    silent: true,
    progressive: 0,
    z: 4,
    lineStyle: { color, width, opacity: 0.7 },
  };
  return { id, type: "lines", coordinateSystem: "cartesian2d", data, ...drawing };
}

function areaSeries(id, rings, { fill, ...stroke }) {
  const renderItem = (_, api) => {
    const [left, top] = api.coord([0, 0]);
    const [right, bottom] = api.coord([1, 1]);
    const shape = line => ({ points: line.map(([x, y]) => [left + x * (right - left), top + y * (bottom - top)]) });
    const areas = rings.map(ring => ({ type: "polygon", shape: shape(flatArea(ring)), style: { fill } }));
    const edges = rings.map(ring => ({ type: "polyline", shape: shape(ring), style: { fill: "none", ...stroke } }));
    return { type: "group", $mergeChildren: false, children: [...areas, ...edges] };
  };
  return { id, type: "custom", data: [[0, 0]], renderItem, silent: true, z: 0 };
}
