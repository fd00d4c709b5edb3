// Requests to the server. Whatever goes wrong is thrown as a Fault, for the user to read.
import { declared, t, work } from "./work.js";

export class Fault extends Error {
  constructor(details) {
    super();
    Object.assign(this, { words: [], source: 0 }, details);
  }
}

async function made(response) {
  const header = (name) => decodeURIComponent(response.headers.get(name));
  const file = new File([await response.blob()], header("Content-Disposition").replace(/^.*?''/, ""));
  return { file, notes: JSON.parse(header("Notes")), command: header("Command") };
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
    throw new Fault({ message: t("The server does not answer. Start dhw-fmu ui again, then reload this page."), source: null });
  }
}

// Resolves to the answer, or for a download or a fit to { file, notes, command }.
export function ask(name, order = {}, signal = undefined) {
  const sources = (order.sources ?? work.sources).map(({ origin, files, settings, questions = [] }) => {
    const answers = questions.flatMap(({ option, answers }) => answers.map((answer) => [option, answer]));
    return { origin, files, settings, answers };
  });
  return post(name, JSON.stringify({ ...order, sources }), signal);
}

// The browser keeps each file too, for a server that has been started again since.
const keep = (act) => globalThis.caches?.open("dhw-fmu files").then(act).catch(() => null);
const send = (name, content) => post("upload", content, undefined, { name });

// Resolves to the files' digests by name.
export async function upload(files) {
  const digests = {};
  for (const file of files) {
    if (file.size > declared.uploadBytes)
      throw new Fault({ message: t("{} is larger than the page's limit of {} MB. The commands take more.", file.name, declared.uploadBytes / 1e6) });
    const content = await file.arrayBuffer().catch(() => {
      throw new Fault({ message: t("{} cannot be read. Give files, not a folder.", file.name) });
    });
    const [name, digest] = await send(file.name, content);
    await keep((cache) => cache.put(digest, new Response(content)));
    digests[name] = digest;
  }
  return digests;
}

// Sends the work's files again, and forgets all others.
export const restoreFiles = () =>
  keep(async (cache) => {
    const names = new Map(work.sources.flatMap((source) => Object.entries(source.files)).map(([name, digest]) => [digest, name]));
    for (const request of await cache.keys()) {
      const name = names.get(request.url.split("/").at(-1));
      if (name) await send(name, await (await cache.match(request)).blob());
      else await cache.delete(request);
    }
  });
