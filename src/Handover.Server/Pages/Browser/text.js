// Text and numbers for people. Whatever a user wrote reaches the page through `visible`, and never as markup.

const NO_VALUE = "–";

/** Text with its control characters, and those that reorder a line, spelt out as \u001B is. */
function visible(text) {
  const hidden = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
  return text.replace(hidden, found => `\\u${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`);
}

function shortened(text, mostLetters) {
  const letters = [...visible(text)];
  return letters.length <= mostLetters ? letters.join("") : `${letters.slice(0, mostLetters - 1).join("")}…`;
}

/** Children may be nested in arrays. Those that are null or false are left out. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  fill(made, children);
  return made;
}

function fill(parent, ...children) {
  const present = children.flat(Infinity).filter(child => child);
  parent.replaceChildren(...present.map(child => (typeof child === "string" ? visible(child) : child)));
}

function note(...children) {
  return element("p", { className: "note" }, children);
}

function section(id, title, ...children) {
  return element("section", { id }, element("h2", {}, title), children);
}

function card(title, figure, ...details) {
  const lines = details.filter(detail => detail).map(detail => note(detail));
  return element("div", { className: "card" }, element("h2", {}, title), element("strong", {}, figure), lines);
}

function formatNumber(value, decimals = 0) {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value == null ? NO_VALUE : Number(value).toLocaleString("en-US", digits);
}

function formatRate(mbps) {
  return `${mbps > 0 && mbps < 1 ? Number(mbps.toPrecision(2)) : formatNumber(mbps, 1)} Mbps`;
}

function formatCount(count, one, many = `${one}s`) {
  return `${formatNumber(count)} ${Number(count) === 1 ? one : many}`;
}

/** A share from 0 to 1, which is never rounded to none or to all. */
function formatShare(share) {
  if (share == null) {
    return NO_VALUE;
  }
  if (share === 0 || share === 1) {
    return `${100 * share}%`;
  }
  const distance = Math.min(Math.abs(share), Math.abs(1 - share));
  if (distance < 1e-6) {
    return share < 0.5 ? "<0.0001%" : ">99.9999%";
  }
  return `${formatNumber(100 * share, distance < 1e-4 ? 4 : 2)}%`;
}

/** The unit of time that suits a range of this many seconds. */
function timeUnit(durationS) {
  const units = [
    { name: "days", seconds: 86400 },
    { name: "h", seconds: 3600 },
    { name: "min", seconds: 60 },
  ];
  return units.find(unit => durationS >= 5 * unit.seconds) ?? { name: "s", seconds: 1 };
}

function formatDuration(durationS) {
  const unit = timeUnit(durationS);
  return `${Number((durationS / unit.seconds).toPrecision(3))} ${unit.name}`;
}

function formatTime(time, afterS = 0) {
  const instant = new Date(Date.parse(time) + Math.round(1000 * afterS));
  return instant
    .toISOString()
    .replace("T", " ")
    .replace(/(\.000)?Z/, " UTC");
}

/** An enumeration's value as the tool spells it: OUTAGE_REASON_ALL_FULL is all-full. */
function wordsOf(value) {
  return value
    .replace(/^(POLICY|OUTAGE_REASON|REASON)_/, "")
    .toLowerCase()
    .replaceAll("_", "-");
}

function decibels(ratio) {
  return ratio > 0 ? 10 * Math.log10(ratio) : null;
}
