// Builds the form from the model's declarations: all keys that are not on the first screen, in folds.
import { suitsKind, usersOf } from "./building.js";
import { button, byId, el, fill, toast } from "./dom.js";
import { field, marks, remover, row } from "./fields.js";
import { firstKeys } from "./first.js";
import { numberCells } from "./grids.js";
import { dotted, get, isSection, rename, set } from "./settings.js";
import { shapes } from "./shapes.js";
import { declared, save, t, work } from "./work.js";

const REBUILD = { rebuild: true };
const UNFOLDED = 4; // of a category's keys
const NESTED = ["section", "rows", "named sections"];

// A meter has no number of flats to which a loss could apply.
const isOffered = (key) =>
  suitsKind(work.sources[0], key) && (work.sources[0].isModel || !declared.ofHomes.includes(key));

export function buildForm() {
  const { isModel, settings, original } = work.sources[0];
  // A model has random draws or a fixed day, and its preset or file says which.
  const isFixed = "fixed_day" in settings || "fixed_day" in original;
  const suits = (name) => (isFixed ? !declared.randomOnly.includes(name) : name !== "fixed_day");
  const applies = (name) => (isModel ? name in settings || suits(name) : declared.profileKeys.includes(name));
  const top = declared.keys[""],
    names = Object.keys(top).filter(applies).filter(isOffered);
  const isNested = (name) => NESTED.includes(top[name].kind);
  fill(
    byId("folded"),
    fold(
      ["general"],
      { label: "General" },
      members(
        [],
        "",
        names.filter((name) => !isNested(name)),
      ),
    ),
    names.filter(isNested).map((name) => member([name], top[name])),
  );
}

// The controls of the keys `names` of a section, with "or" between those that exclude each other.
function members(path, section, names = Object.keys(declared.keys[section])) {
  const keys = declared.keys[section];
  const first = [...firstKeys(), ...declared.sizing.fields.map((name) => `sizing.${name}`), "sizing.set_temp_c"];
  const isFirst = (name) => first.includes(dotted([...path, name])),
    isShown = (name) => isOffered(dotted([...path, name])) && !isIdle(name);
  const isIdle = (name) =>
    section === "categories" &&
    usersOf(work.sources[0]) &&
    declared.ofHomesInCategories.includes(name) &&
    get([...path, name]) === undefined;
  const shapeNames = names.filter((name) => keys[name].kind === "shape");
  const others = names.filter((name) => !isFirst(name) && isShown(name) && !shapeNames.includes(name));
  const way = (name) => (declared.rivals[section] ?? []).findIndex((one) => one.includes(name));
  const startsAnother = (name, k) => way(name) >= 0 && way(others[k - 1]) >= 0 && way(name) !== way(others[k - 1]);
  return [
    others.map((name, k) => [
      startsAnother(name, k) && el("p", { className: "or" }, t("or")),
      member([...path, name], keys[name]),
    ]),
    shapeNames.length && shapes(path, keys, shapeNames, rows),
  ];
}

function member(path, declaration) {
  const name = path.at(-1),
    key = { ...declaration, ...(usersOf(work.sources[0]) && declared.withoutFlats[dotted(path)]) };
  if (key.kind === "section") return fold(path, key, members(path, name));
  if (key.kind === "named sections") return fold(path, key, namedSections(path));
  if (key.kind === "rows") return path.length > 1 ? rows(path, key) : fold(path, key, rows(path, key));
  return key.kind === "numbers" && key.length ? numberCells(path, key) : field(path, key);
}

function fold(path, key, content) {
  const id = `${dotted(path)} fold`;
  function ontoggle({ target }) {
    work.open = [...work.open.filter((other) => other !== id), ...(target.open ? [id] : [])];
    save();
  }
  return el(
    "details",
    { ...marks(path), id, open: work.open.includes(id), ontoggle },
    el("summary", {}, t(key.label)),
    el("div", {}, key.help && el("small", {}, t(key.help)), content),
  );
}

function rows(path, key, ...actions) {
  const list = Array.isArray(get(path)) ? get(path) : [],
    label = t(key.label);
  function add() {
    set(path, [...list, {}], REBUILD);
    byId(`key ${dotted([...path, list.length])}`)
      .querySelector("input")
      .focus();
  }
  const title = (k) => `${label} ${k + 1}`;
  return [
    list.map((_, k) =>
      el(
        "fieldset",
        { className: "compact", ...marks([...path, k]) },
        el("legend", {}, title(k), remover([...path, k], title(k))),
        members([...path, k], path.at(-1)),
      ),
    ),
    el("div", { className: "actions" }, actions, button(t("Add: {}", label), add, { id: `${dotted(path)} add` })),
  ];
}

// The others take its share, each in proportion to its own.
function removeCategory(path, name) {
  const shareOf = (category) => Number(String(category.share_percent).replace(",", ".")) || 0;
  const { [name]: removed, ...others } = structuredClone(get(path)),
    kept = Object.values(others);
  const total = kept.reduce((sum, category) => sum + shareOf(category), 0);
  if (shareOf(removed)) {
    for (const category of kept)
      category.share_percent = Number((100 * (total ? shareOf(category) / total : 1 / kept.length)).toFixed(2));
    toast(t("The other kinds of draw now share the same daily volume. Lower it if this water is no longer needed."));
  }
  set(path, others, REBUILD);
}

function namedSections(path) {
  const all = isSection(get(path)) ? get(path) : {},
    names = Object.keys(all);
  const unused = (name) => (name in get(path) ? unused(`${name}+`) : name);
  // A copy of the last with no share of the volume is valid as it stands.
  const add = () =>
    set([...path, unused(t("new"))], { ...structuredClone(all[names.at(-1)]), share_percent: 0 }, REBUILD);
  const keys = Object.keys(declared.keys[path.at(-1)]);
  const title = (name) => (Object.hasOwn(declared.fixtures, name) ? declared.fixtures[name] : name);
  const content = (own, k) => [
    members(own, path.at(-1), keys.slice(0, UNFOLDED)),
    fold([...own, "more"], { label: "More" }, [
      row(nameBox(own.at(-1), k), t("Name in the model file")),
      members(own, path.at(-1), keys.slice(UNFOLDED)),
    ]),
  ];
  function nameBox(name, k) {
    function onchange({ target }) {
      const wanted = target.value.trim().toLowerCase();
      // Not at once, or the field that is about to take the focus would be gone.
      setTimeout(() => rename([...path, name], wanted && wanted !== name ? unused(wanted) : name, REBUILD));
    }
    return el("input", { id: `${dotted(path)} name ${k}`, value: name, autocomplete: "off", onchange });
  }
  return [
    names.map((name, k) =>
      el(
        "fieldset",
        { className: "compact", ...marks([...path, name]) },
        el(
          "legend",
          {},
          title(name),
          names.length > 1 && remover([...path, name], title(name), () => removeCategory(path, name)),
        ),
        content([...path, name], k),
      ),
    ),
    names.length &&
      el("div", { className: "actions" }, button(t("Add a category"), add, { id: `${dotted(path)} add` })),
  ];
}
