// Shapes on the globe, laid on a map of longitude and latitude. A point is [longitude, latitude] in degrees.

const EARTH_RADIUS_KM = 6378.137;
const RADIANS = Math.PI / 180;

function toVector([longitude, latitude]) {
  const across = Math.cos(latitude * RADIANS);
  return [across * Math.cos(longitude * RADIANS), across * Math.sin(longitude * RADIANS), Math.sin(latitude * RADIANS)];
}

function toPoint([x, y, z]) {
  return [Math.atan2(y, x) / RADIANS, Math.atan2(z, Math.hypot(x, y)) / RADIANS];
}

/** Points along the great circle from one point to another. */
function arc(from, to) {
  const start = toVector(from);
  const end = toVector(to);
  return Array.from({ length: 9 }, (_, i) => toPoint(start.map((value, axis) => value + ((end[axis] - value) * i) / 8)));
}

/** The edge of the ground that sees a satellite at or above the mask: θ = π/2 − ε − asin(R cos ε / (R + H)). */
function footprint(point, altitudeKm, maskDeg) {
  const mask = maskDeg * RADIANS;
  const halfAngle = Math.PI / 2 - mask - Math.asin((EARTH_RADIUS_KM * Math.cos(mask)) / (EARTH_RADIUS_KM + altitudeKm));
  const up = toVector(point);
  const north = toVector([point[0], point[1] + 90]);
  const east = toVector([point[0] + 90, 0]);
  return Array.from({ length: 73 }, (_, i) => {
    const bearing = 5 * i * RADIANS;
    const outwards = axis => north[axis] * Math.cos(bearing) + east[axis] * Math.sin(bearing);
    return toPoint(up.map((value, axis) => value * Math.cos(halfAngle) + outwards(axis) * Math.sin(halfAngle)));
  });
}

/** A line with no jump at 180°, once for each side of the map that it shows on. */
function flatLines(points) {
  let previous = points[0][0];
  const line = points.map(([longitude, latitude]) => {
    previous = longitude + 360 * Math.round((previous - longitude) / 360);
    return [previous, latitude];
  });
  const shifts = [0, line.some(point => point[0] > 180) && -360, line.some(point => point[0] < -180) && 360];
  return shifts
    .filter(shift => shift !== false)
    .map(shift => line.map(([longitude, latitude]) => [longitude + shift, latitude]));
}

/** The area within one of the `flatLines` of a ring. One that goes right round holds a pole. */
function flatArea(line) {
  const west = line[0][0];
  const east = line.at(-1)[0];
  const pole = 90 * Math.sign(line.reduce((sum, point) => sum + point[1], 0));
  return Math.abs(east - west) < 180 ? line : [...line, [east, pole], [west, pole]];
}
