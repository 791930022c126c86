// Loads a CZML file with Cesium, and prints what is shown at each of some times: ask_cesium.mjs FILE TIMES.json
import { readFileSync } from "node:fs";
import { Cartesian3, CzmlDataSource, JulianDate } from "@cesium/engine";

// The loader compares types with the browser's Image, and makes none.
globalThis.Image = class {};

const [czml, times] = process.argv.slice(2).map((path) => JSON.parse(readFileSync(path, "utf8")));
const source = await CzmlDataSource.load(czml);
const kilometres = (position) => position && Cartesian3.pack(position, []).map((metres) => metres / 1000);

const scenes = times.map((text) => {
  const time = JulianDate.fromIso8601(text);
  return source.entities.values.filter((entity) => entity.isAvailable(time)).map((entity) => ({
    kind: entity.id.split("/")[0],
    name: entity.name,
    label: entity.label?.text.getValue(time),
    description: entity.description?.getValue(time),
    position: kilometres(entity.position?.getValue(time)),
    ends: entity.polyline?.positions.getValue(time).map(kilometres),
  }));
});
const clock = [source.clock.startTime, source.clock.stopTime].map((time) => JulianDate.toIso8601(time));
console.log(JSON.stringify({ clock, scenes }));
