/**
 * A map of the world that can be moved and zoomed. It is two charts, one over the other, so that the ground need not be
 * drawn again whenever something above it moves.
 */
class MapView {
  #charts = {};
  #series = { ground: [], sky: [] };
  #window = { west: -180, east: 180, south: -90, north: 90 };
  #tip = element("div", { className: "tip", hidden: true });

  /** `find(isNear)` gives the { text, choose } of the thing whose point is nearest by `isNear`'s measure, if there is one. */
  constructor(find, onFit) {
    const button = (text, ariaLabel, onclick) => element("button", { type: "button", ariaLabel, onclick }, text);
    const buttons = [
      button("+", "Zoom in", () => this.#zoom(0.5)),
      button("−", "Zoom out", () => this.#zoom(2)),
      button("Fit", "Fit the terminals", onFit),
      button("World", "Show the world", () => this.#centre([0, 0], 180)),
    ];
    const layers = ["ground", "sky"].map(name =>
      chartBox({ className: `layer ${name}`, ariaLabel: "Map" }, chart => this.#open(name, chart, find)),
    );
    this.element = element("div", { className: "map" }, layers, element("div", { className: "zoom" }, buttons), this.#tip);

    // The wheel scrolls the page, unless Ctrl is held.
    this.element.addEventListener("wheel", event => event.ctrlKey || event.stopPropagation(), {
      capture: true,
      passive: true,
    });
  }

  draw(layer, series) {
    this.#series[layer] = series;
    this.#charts[layer]?.setOption({ series }, { replaceMerge: "series" });
  }

  /** Shows these points, with a margin in degrees. */
  fit(points, marginDeg) {
    const range = axis =>
      points.reduce(
        ([least, most], point) => [Math.min(least, point[axis]), Math.max(most, point[axis])],
        [Infinity, -Infinity],
      );
    const [[west, east], [south, north]] =
      points.length > 0
        ? [range(0), range(1)]
        : [
            [-180, 180],
            [-90, 90],
          ];
    const middle = [(west + east) / 2, (south + north) / 2];
    this.#centre(middle, Math.max(north - south, (east - west) / 2) + 2 * marginDeg);
  }

  #open(name, chart, find) {
    const zoom = { type: "inside", filterMode: "none", disabled: name === "ground", minSpan: 0.2, throttle: 30 };
    const axis = limit => ({ type: "value", min: -limit, max: limit, show: name === "ground", axisLine: { show: false } });
    chart.setOption({
      animation: false,
      textStyle: { fontFamily: "system-ui, sans-serif" },
      grid: { left: 0, right: 0, top: 0, bottom: 0, outerBoundsMode: "none" },
      xAxis: axis(180),
      yAxis: axis(90),
      dataZoom: [
        { ...zoom, xAxisIndex: 0 },
        { ...zoom, yAxisIndex: 0 },
      ],
      series: this.#series[name],
    });
    this.#charts[name] = chart;
    this.#showWindow(name);
    if (name === "sky") {
      chart.on("datazoom", () => this.#follow());
      chart.getZr().on("mousemove", event => this.#showTip(event, this.#under(event, find)));
      chart.getZr().on("globalout", event => this.#showTip(event, null));
      chart.getZr().on("click", event => this.#under(event, find)?.choose?.());
    }
  }

  #under(event, find) {
    const sky = this.#charts.sky;
    const { west, east, south, north } = this.#window;
    const pixelsTo = ([longitude, latitude]) =>
      Math.hypot(
        ((longitude - west) / (east - west)) * sky.getWidth() - event.offsetX,
        ((north - latitude) / (north - south)) * sky.getHeight() - event.offsetY,
      );
    return find(pixelsTo);
  }

  #showTip(event, found) {
    this.#tip.hidden = !found;
    if (found) {
      const side = (offset, size) =>
        offset < size / 2 ? [`${offset + 12}px`, "auto"] : ["auto", `${size - offset + 12}px`];
      const [left, right] = side(event.offsetX, this.element.clientWidth);
      const [top, bottom] = side(event.offsetY, this.element.clientHeight);
      Object.assign(this.#tip.style, { left, right, top, bottom });
      fill(this.#tip, found.text);
    }
  }

  #zoom(factor) {
    const { west, east, south, north } = this.#window;
    this.#centre([(west + east) / 2, (south + north) / 2], (north - south) * factor);
  }

  // A part of the world is stretched so that shapes in its middle are true.
  #centre([longitude, latitude], heightDeg) {
    const height = heightDeg > 110 ? 180 : Math.max(heightDeg, 0.5);
    const width = Math.min(360, (2 * height) / Math.max(0.4, Math.cos(latitude * RADIANS)));
    const west = Math.min(Math.max(longitude - width / 2, -180), 180 - width);
    const south = Math.min(Math.max(latitude - height / 2, -90), 90 - height);
    this.#window = { west, east: west + width, south, north: south + height };
    Object.keys(this.#charts).forEach(name => this.#showWindow(name));
  }

  #follow() {
    const [across, up] = this.#charts.sky.getOption().dataZoom;
    this.#window = { west: across.startValue, east: across.endValue, south: up.startValue, north: up.endValue };
    this.#showWindow("ground");
  }

  #showWindow(name) {
    const { west, east, south, north } = this.#window;
    this.#charts[name].setOption({
      xAxis: MapView.#graticule(west, east, "WE"),
      yAxis: MapView.#graticule(south, north, "SN"),
      dataZoom: [
        { startValue: west, endValue: east },
        { startValue: south, endValue: north },
      ],
    });
  }

  static #graticule(from, to, hemispheres) {
    const spacing = [0.1, 0.25, 0.5, 1, 2, 5, 10, 15, 30].find(degrees => (to - from) / degrees <= 7) ?? 60;
    const first = Math.floor(from / spacing + 1.2);
    const count = Math.ceil(to / spacing - 0.2) - first;
    const customValues = Array.from({ length: count }, (_, i) => Number(((first + i) * spacing).toFixed(2)));
    const formatter = degrees => `${Math.abs(degrees)}°${degrees === 0 ? "" : hemispheres[degrees > 0 ? 1 : 0]}`;
    return {
      axisTick: { show: false, customValues },
      axisLabel: { inside: true, color: "#6b7688", fontSize: 10, margin: 4, customValues, formatter },
      splitLine: { lineStyle: { color: "#cfdde9" } },
      z: 1,
    };
  }
}
