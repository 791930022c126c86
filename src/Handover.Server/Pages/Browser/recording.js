/** What the server recorded of one run: the terminals' figures, the followed terminals' links, and the map's frames. */
class Recording {
  #data;
  #words;
  #paths = new Map();
  #gateways;
  #followed = new Map();

  /** @param words The names of events and reasons, by their numbers. */
  constructor(data, words) {
    this.#data = data;
    this.#words = words;
    this.terminals = Recording.#rows(data.terminals);
    for (const terminal of this.terminals) {
      terminal.point = [terminal.longitudeDeg, terminal.latitudeDeg];
    }
    for (const { index, id, path } of data.satellites) {
      this.#paths.set(index, { id, ...Recording.#columns(path) });
    }
    for (const { id, links, skylineDeg, lastChangeStep } of data.followed) {
      this.#followed.set(id, { links: Recording.#columns(links), skylineDeg, lastChangeStep });
    }
    this.#gateways = data.gateways.map(gateway => ({ ...gateway, inService: Recording.#values(gateway.inService) }));
  }

  get frameCount() {
    return this.#data.frameSteps.length;
  }

  get followedIds() {
    return [...this.#followed.keys()];
  }

  isFollowed(id) {
    return this.#followed.has(id);
  }

  secondsOfFrame(frame) {
    return this.#data.frameSteps[frame] * this.#data.stepS;
  }

  frameNear(seconds) {
    const distances = this.#data.frameSteps.map((_, frame) => Math.abs(this.secondsOfFrame(frame) - seconds));
    return distances.indexOf(Math.min(...distances));
  }

  /** A followed terminal's sky, and its link at each sample and at each change. */
  history(id) {
    const { links, skylineDeg, lastChangeStep } = this.#followed.get(id);
    const samples = links.step.map((step, i) => {
      const event = this.#words.events[links.event[i]];
      const isFeederHandover =
        event === "keep" && links.satellite[i] === links.satellite[i - 1] && links.gateway[i] !== links.gateway[i - 1];
      return {
        seconds: step * this.#data.stepS,
        satellite: this.#paths.get(links.satellite[i])?.id ?? null,
        gateway: this.#gateways[links.gateway[i]]?.id ?? null,
        event,
        isFeederHandover,
        reason: this.#words.reasons[links.reason[i]],
        outage: this.#words.outages[links.outage[i]],
        azimuthDeg: links.azimuthDeg[i],
        elevationDeg: links.elevationDeg[i],
        snrDb: links.snrDb[i],
        throughputMbps: links.throughputMbps[i],
      };
    });
    const changesEndS = lastChangeStep === null ? null : lastChangeStep * this.#data.stepS;
    return { skylineDeg: Recording.#values(skylineDeg), samples, changesEndS };
  }

  /** The ways of the followed terminals that move. */
  tracks() {
    const wayOf = ({ links }) => links.step.map((_, i) => [links.longitudeDeg[i], links.latitudeDeg[i]]);
    const moves = way => way.some(([longitude, latitude]) => longitude !== way[0][0] || latitude !== way[0][1]);
    return [...this.#followed.values()].map(wayOf).filter(moves);
  }

  /** For the map. */
  instant(frame) {
    const gateways = this.#gateways.map(({ id, point, inService }) => ({ id, point, isInService: inService[frame] > 0 }));
    const satellites = new Map();
    for (const [index, path] of this.#paths) {
      satellites.set(index, {
        id: path.id,
        point: [path.longitudeDeg[frame], path.latitudeDeg[frame]],
        altitudeKm: path.altitudeKm[frame],
        load: Math.max(0, path.load[frame]),
        isInService: path.load[frame] >= 0,
        gateway: gateways[path.gateway[frame]],
      });
    }
    const terminals = [];
    for (const [id, { links }] of this.#followed) {
      const i = links.step.indexOf(this.#data.frameSteps[frame]);
      if (i >= 0 && this.#words.events[links.event[i]] !== "leave") {
        const point = [links.longitudeDeg[i], links.latitudeDeg[i]];
        terminals.push({
          id,
          point,
          satellite: satellites.get(links.satellite[i]),
          outage: this.#words.outages[links.outage[i]],
        });
      }
    }
    const inOrbit = [...satellites.values()].filter(satellite => satellite.altitudeKm > 0);
    return { maskDeg: this.#data.maskDeg, terminals, satellites: inOrbit, gateways };
  }

  /** Over the frames: for each gateway, the satellites in use that it feeds, and the terminals that those serve. */
  gatewayLoads() {
    const zeros = () => new Array(this.frameCount).fill(0);
    const loads = this.#gateways.map(gateway => ({ ...gateway, feeders: zeros(), terminals: zeros() }));
    for (const path of this.#paths.values()) {
      path.gateway.forEach((gateway, frame) => {
        if (loads[gateway]) {
          loads[gateway].feeders[frame]++;
          loads[gateway].terminals[frame] += path.load[frame];
        }
      });
    }
    return loads;
  }

  // A series is its steps per unit, and then the second differences of its values in those steps.
  static #values([perUnit, ...differences]) {
    let value = 0;
    let slope = 0;
    return differences.map(difference => {
      slope += difference;
      value += slope;
      return value / perUnit;
    });
  }

  static #columns(packed) {
    return Object.fromEntries(Object.entries(packed).map(([name, series]) => [name, Recording.#values(series)]));
  }

  static #rows(columns) {
    const names = Object.keys(columns);
    return columns.id.map((_, row) => Object.fromEntries(names.map(name => [name, columns[name][row]])));
  }
}
