// Requests to the server. Whatever goes wrong is thrown as a Fault, for the user to read.
import { declared, t, work } from "./work.js";

const POLL_MS = 200;
const OTHER_FILES = 20;

export class Fault extends Error {
  constructor(details) {
    super();
    Object.assign(this, { keys: [], source: 0 }, details);
  }
}

async function made(response) {
  const header = (name) => decodeURIComponent(response.headers.get(name));
  const file = new File([await response.blob()], header("Content-Disposition").replace(/^.*?''/, ""));
  return { file, notes: JSON.parse(header("Notes")) };
}

async function post(name, body, signal, query = {}) {
  const address = `api/${name}?${new URLSearchParams({ language: work.language, ...query })}`;
  try {
    const response = await fetch(address, { method: "POST", body, signal });
    if (!response.ok) throw new Error(response.statusText);
    const answer = await (response.headers.has("Content-Disposition") ? made(response) : response.json());
    if (answer.fault) throw new Fault(answer.fault);
    return answer;
  } catch (error) {
    if (error instanceof Fault || signal?.aborted) throw error;
    throw new Fault({
      message: t("The server does not answer. Start dhw-fmu ui again, then reload this page."),
      source: null,
    });
  }
}

export const sourcesAsSent = (sources) =>
  sources.map(({ origin, files, settings, questions = [], fit }) => {
    const answers = questions.flatMap(({ option, answers }) => answers.map((answer) => [option, answer]));
    return { origin, files, settings, answers, isFitted: sources.some((other) => fit && other.origin === fit.meter) };
  });

// Resolves to the answer, or for a download to { file, notes }.
export const ask = (name, order = {}, signal = undefined) =>
  post(name, JSON.stringify({ ...order, sources: sourcesAsSent(order.sources ?? work.sources) }), signal);

// For a long job. `onShare` is told from time to time how much of it is done.
export async function askWithProgress(name, order, signal, onShare) {
  let isOver = false;
  const poll = () =>
    post("progress", "", signal).then(
      ({ share }) => isOver || !share || onShare(share),
      () => {},
    );
  const timer = setInterval(poll, POLL_MS);
  return ask(name, order, signal).finally(() => {
    isOver = true;
    clearInterval(timer);
  });
}

// The browser keeps each file too, for a server that has been started again since.
const keep = (act) =>
  globalThis.caches
    ?.open("dhw-fmu files")
    .then(act)
    .catch(() => null);
const send = (name, content) => post("upload", content, undefined, { name });

// Resolves to the files' digests by name.
export async function upload(files) {
  const digests = {};
  for (const file of files) {
    if (file.size > declared.uploadBytes)
      throw new Fault({
        message: t(
          "{} is larger than the page's limit of {} MB. The command line takes more.",
          file.name,
          declared.uploadBytes / 1e6,
        ),
      });
    const content = await file.arrayBuffer().catch(() => {
      throw new Fault({ message: t("{} cannot be read. Give files, not a folder.", file.name) });
    });
    const [name, digest] = await send(file.name, content);
    await keep((cache) => cache.put(digest, new Response(content)));
    digests[name] = digest;
  }
  return digests;
}

// Sends the work's files again. Of all others the latest stay, as another tab may be using them.
export const restoreFiles = () =>
  keep(async (cache) => {
    const names = new Map(
      work.sources.flatMap((source) => Object.entries(source.files)).map(([name, digest]) => [digest, name]),
    );
    const others = [];
    for (const request of await cache.keys()) {
      const name = names.get(request.url.split("/").at(-1));
      if (name) await send(name, await (await cache.match(request)).blob());
      else others.push(request);
    }
    for (const request of others.slice(0, -OTHER_FILES)) await cache.delete(request);
  });
