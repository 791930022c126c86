/** What the server put into the page, as JSON in gzip and base64; null if there is nothing of that name. */
async function pageData(name) {
  const packed = document.getElementById(`data-${name}`)?.textContent;
  if (!packed) {
    return null;
  }
  const bytes = Uint8Array.from(atob(packed), letter => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}
