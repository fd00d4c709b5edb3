// The request for the picture that is under way. A newer one, or a change of the work, ends it.
let latest;

// While the work is being changed in a way that takes a word with the server.
export function holdPicture() {
  latest?.abort();
  document.body.dataset.state = "busy";
}

// Returns the signal of a new request.
export function nextPicture() {
  holdPicture();
  latest = new AbortController();
  return latest.signal;
}
