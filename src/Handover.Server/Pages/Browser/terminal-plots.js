/** One followed terminal: its sky plot, and its elevation, SNR and throughput over time. */
class TerminalPlots {
  static #QUANTITIES = [
    { name: "Elevation (°)", key: "elevationDeg", axis: { min: 0, max: 90, interval: 30 } },
    { name: "SNR (dB)", key: "snrDb", axis: { scale: true, splitNumber: 3 } },
    { name: "Throughput (Mbps)", key: "throughputMbps", axis: { min: 0, splitNumber: 3 } },
  ];

  static #ZOOM = {
    height: 14,
    bottom: 8,
    left: 62,
    right: 14,
    brushSelect: false,
    showDataShadow: false,
    showDetail: false,
  };

  #history;
  #unit;
  #durationS;
  #startTime;
  #seconds = 0;
  #sky = null;
  #times = null;

  /** `onSeek` gets the time that was clicked. */
  constructor(history, summary, onSeek) {
    this.#history = history;
    this.#durationS = summary.duration_s;
    this.#startTime = summary.start_time;
    this.#unit = timeUnit(summary.duration_s);
    const sky = figure("Sky plot", 420, this.#skyOption(), chart => {
      this.#sky = chart;
      this.mark(this.#seconds);
    });
    const times = figure("Over time", 420, this.#timeOption(), chart => {
      this.#times = chart;
      this.mark(this.#seconds);
      chart.getZr().on("click", ({ offsetX, offsetY }) => {
        if (chart.containPixel("grid", [offsetX, offsetY])) {
          onSeek(chart.convertFromPixel({ xAxisIndex: 0 }, offsetX) * this.#unit.seconds);
        }
      });
    });
    const legend = [
      legendEntry("━", BLUE, "Serving link"),
      legendEntry("◆", AMBER, "Handover"),
      history.samples.some(sample => sample.isFeederHandover) && legendEntry("▲", PURPLE, "Feeder handover"),
      legendEntry("●", GREEN, "Attach"),
      legendEntry("■", "#f4dcd1", "Outage"),
      legendEntry("■", "#d3d8e0", "Hidden sky"),
      legendEntry("○", INK, "The map's time"),
    ];
    this.element = element(
      "div",
      {},
      element("div", { className: "terminal" }, sky, times),
      element("div", { className: "row legend" }, legend),
      note("Click a time to move the map there, and drag the ends of the bar to zoom."),
      history.changesEndS != null &&
        note(
          `It changes so often that only the changes of the first ${formatDuration(history.changesEndS)} are all marked.`,
        ),
    );
  }

  /** Shows where the map's time is. */
  mark(seconds) {
    this.#seconds = seconds;
    const now = this.#history.samples.filter(sample => sample.seconds === seconds && sample.satellite !== null);
    this.#sky?.setOption({ series: [{ id: "now", data: now.map(TerminalPlots.#direction) }] });
    const data = [{ xAxis: seconds / this.#unit.seconds }];
    this.#times?.setOption({ series: TerminalPlots.#QUANTITIES.map(({ key }) => ({ id: key, markLine: { data } })) });
  }

  static #direction(sample) {
    return [90 - sample.elevationDeg, sample.azimuthDeg];
  }

  // The served samples as a line's data, which breaks wherever the satellite changes.
  #connections(valueOf) {
    const samples = this.#history.samples;
    return samples.flatMap((sample, i) => {
      const goesOn = sample.event === "keep" && sample.satellite === samples[i - 1]?.satellite;
      const gap = goesOn ? [] : [{ value: [null, null] }];
      return sample.satellite === null ? [] : [...gap, { value: valueOf(sample), sample }];
    });
  }

  #series(valueOf, placing) {
    const marks = (name, isMarked, symbol, color, symbolSize) => ({
      ...placing,
      id: `${placing.id} ${name}`,
      type: "scatter",
      symbol,
      symbolSize,
      z: 4,
      itemStyle: { color, opacity: 1 },
      data: this.#history.samples.filter(isMarked).map(sample => ({ value: valueOf(sample), sample })),
    });
    const isHandover = sample => sample.event === "handover";
    const line = {
      ...placing,
      type: "line",
      color: BLUE,
      lineStyle: { width: 1.6 },
      symbol: "circle",
      symbolSize: 1.6,
      emphasis: { scale: 4 },
      data: this.#connections(valueOf),
    };
    return [
      line,
      marks("feeder handovers", sample => sample.isFeederHandover, "triangle", PURPLE, 7),
      marks("handovers", isHandover, "diamond", AMBER, this.#history.samples.filter(isHandover).length > 50 ? 6 : 9),
      marks("attaches", sample => sample.event === "attach", "circle", GREEN, 7),
    ];
  }

  #describe(sample) {
    return [
      formatTime(this.#startTime, sample.seconds),
      sample.event === "handover" ? `Handover to ${sample.satellite} (${sample.reason})` : `Satellite ${sample.satellite}`,
      sample.gateway !== null && `Gateway ${sample.gateway}`,
      `Elevation ${formatNumber(sample.elevationDeg, 1)}°, azimuth ${formatNumber(sample.azimuthDeg)}°`,
      `SNR ${formatNumber(sample.snrDb, 1)} dB, ${formatRate(sample.throughputMbps)}`,
    ];
  }

  #skyOption() {
    const polar = { coordinateSystem: "polar" };
    const edge = this.#history.skylineDeg.map((elevation, azimuth) => [90 - elevation, azimuth]);
    const hidden = (_, api) => {
      const ring = [...edge, edge[0], [90, 0], ...edge.map(([, azimuth]) => [90, azimuth]).reverse()];
      return {
        type: "polygon",
        shape: { points: ring.map(point => api.coord(point).slice(0, 2)) },
        style: { fill: "#d3d8e0" },
      };
    };
    const rules = {
      axisLine: { show: false },
      axisTick: { show: false },
      splitLine: { lineStyle: { color: "#c3cad5" } },
      z: 1,
    };
    const compass = azimuth => ["N", "NE", "E", "SE", "S", "SW", "W", "NW"][azimuth / 45];
    const elevation = zenith => (zenith % 90 === 0 ? "" : `${90 - zenith}°`);
    return {
      polar: { radius: "84%" },
      angleAxis: {
        ...rules,
        min: 0,
        max: 360,
        interval: 45,
        startAngle: 90,
        axisLabel: { color: FAINT, formatter: compass },
      },
      radiusAxis: {
        ...rules,
        min: 0,
        max: 90,
        interval: 30,
        axisLabel: { color: FAINT, fontSize: 10, formatter: elevation },
      },
      tooltip: tooltip(item => this.#describe(item.data.sample)),
      series: [
        { ...polar, id: "hidden", type: "custom", data: [[0, 0]], renderItem: hidden, silent: true, z: 0 },
        ...this.#series(TerminalPlots.#direction, { ...polar, id: "sky" }),
        {
          ...polar,
          id: "now",
          type: "scatter",
          symbolSize: 13,
          silent: true,
          z: 5,
          itemStyle: { color: "transparent", borderColor: INK, borderWidth: 2 },
        },
      ],
    };
  }

  #timeOption() {
    const quantities = TerminalPlots.#QUANTITIES;
    const inUnits = seconds => seconds / this.#unit.seconds;
    const outages = spansOf(this.#history.samples, this.#durationS).filter(span => span.satellite === null);
    const markArea = {
      silent: true,
      itemStyle: { color: "rgba(196, 60, 0, 0.18)" },
      data: outages.map(span => [{ xAxis: inUnits(span.fromS) }, { xAxis: inUnits(span.toS) }]),
    };
    const markLine = {
      silent: true,
      symbol: "none",
      label: { show: false },
      precision: 6,
      lineStyle: { color: INK, type: "solid" },
    };
    const unlabelled = { name: "", axisLabel: { show: false } };
    return {
      grid: quantities.map((_, i) => ({ left: 62, right: 10, top: 14 + 116 * i, height: 96, outerBoundsMode: "none" })),
      dataZoom: { type: "slider", xAxisIndex: [0, 1, 2], filterMode: "none", ...TerminalPlots.#ZOOM },
      xAxis: quantities.map((_, i) =>
        timeAxis(this.#durationS, { gridIndex: i, ...(i < quantities.length - 1 && unlabelled) }),
      ),
      yAxis: quantities.map(({ name, axis }, i) =>
        valueAxis(name, { ...axis, gridIndex: i, nameGap: 46, nameTextStyle: { color: FAINT, fontSize: 11 } }),
      ),
      tooltip: tooltip(item => this.#describe(item.data.sample)),
      series: quantities.flatMap(({ key }, i) => {
        const [line, ...marks] = this.#series(sample => [inUnits(sample.seconds), sample[key]], {
          id: key,
          xAxisIndex: i,
          yAxisIndex: i,
        });
        return [{ ...line, markArea, markLine }, ...marks];
      }),
    };
  }
}
