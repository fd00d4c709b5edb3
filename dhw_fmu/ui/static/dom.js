// Makes elements. Text is always set as text.

const TYPING_MS = 700;

export const byId = (id) => document.getElementById(id);

// A name with a hyphen is an attribute, any other a property. Absent children are left out.
export function el(tag, properties = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-")) node.setAttribute(name, value);
    else node[name] = value;
  }
  return fill(node, ...children);
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return node;
}

// In `text`, `this` is code.
export const withCode = (text) => text.split("`").map((part, k) => (k % 2 ? el("code", {}, part) : part));

export const button = (text, onclick, properties = {}) =>
  el("button", { type: "button", onclick, ...properties }, text);

// `options` are pairs of a value and its text.
export function select(properties, options, chosen) {
  const made = options.map(([value, text]) =>
    el("option", { value, selected: String(value) === String(chosen) }, text),
  );
  return el("select", properties, made);
}

// The handlers for a list whose choice rebuilds the form. A name that is being typed into it must first be finished.
export function onChoice(take) {
  let byKeys = false,
    timer;
  function onchange({ target }) {
    clearTimeout(timer);
    if (byKeys) timer = setTimeout(() => take(target.value), TYPING_MS);
    else take(target.value);
  }
  return { onchange, onkeydown: () => (byKeys = true), onpointerdown: () => (byKeys = false) };
}

// A button that asks for files.
export function fileButton(text, id, take) {
  const input = el("input", { type: "file", id: `${id}-input`, multiple: true, hidden: true });
  input.onchange = () => {
    if (input.files.length) take([...input.files]);
    input.value = "";
  };
  return [button(text, () => input.click(), { id }), input];
}

// Rebuilds a part of the page, and leaves the focus and the caret where they were.
export function keepingFocus(rebuild) {
  const { id, selectionStart, selectionEnd } = document.activeElement;
  const fold = document.activeElement.closest("details")?.id;
  rebuild();
  const again = byId(id) ?? byId(fold)?.firstChild;
  again?.focus({ preventScroll: true });
  if (again?.id === id && selectionStart != null) again.setSelectionRange(selectionStart, selectionEnd);
}

export function toast(...content) {
  const box = byId("toast");
  fill(box, content).hidden = !content.length;
}
