// Calls to the JSON gateway of the server that the page came from.

class CallError extends Error {
  constructor({ code, message }) {
    super(message);
    this.code = code;
  }
}

/** The messages of a call's reply, with the parts of each joined. */
async function* call(method, request, token, signal) {
  const headers = { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(`handover.v1.HandoverService/${method}`, {
    method: "POST",
    headers,
    body: JSON.stringify(request),
    signal,
  });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  let whole = null;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop();
    for (const part of lines.map(line => JSON.parse(line))) {
      if (part.error) {
        throw new CallError(part.error);
      }
      whole = joined(whole, part);
      if (!part.more) {
        yield whole;
        whole = null;
      }
    }
  }
}

// Each list is spread over the parts. Any other field stands in one of them, and has its default in the rest.
function joined(first, second) {
  if (Array.isArray(first)) {
    return first.concat(second ?? []);
  }
  if (first && typeof first === "object") {
    const names = Object.keys({ ...first, ...second });
    return Object.fromEntries(names.map(name => [name, joined(first[name], second?.[name])]));
  }
  return first && first !== "0" ? first : (second ?? first);
}
