// The one list that opens under an input: of codes, or of records to link to.
import { follow, link } from "./links.js";
import { folded, rowOf, editForm } from "./rows.js";
import { holdKeysUntil, holdsKey } from "./typeahead.js";

const box = document.getElementById("picker-box");
const home = box.parentElement;
const content = document.getElementById("picker-content");
const options = () => [...box.querySelectorAll("[role=option]:not([hidden])")];
const selected = () => box.querySelector('[aria-selected="true"]');

/** The open list: its input and, for codes, where the code stands in the input's text. */
let open = null;
let loading;
let timer;

export const isPickingCode = () => open?.kind === "codes";

function load(address, values, verb = "GET") {
  const mine = open;
  const request = Object.assign(document.createElement("div"), { hidden: true });
  // Each request has a target of its own, so that a late list cannot replace a newer one.
  home.append(request);
  Object.assign(mine, { request, loaded: false });
  loading = htmx
    .ajax(verb, address, { source: request, target: request, values })
    .catch(() => {})
    .then(() => {
      request.remove();
      if (mine.request === request) mine.loaded = true;
      const chosen = request.querySelector("[data-chosen]");
      if (chosen && open === mine) close();
      if (chosen) return link(mine.input, chosen);
      if (open !== mine || mine.request !== request) return;
      if (!request.firstElementChild) return close();
      content.replaceChildren(...request.children);
      box.hidden = false;
      if (mine.input.role) mine.input.ariaExpanded = "true";
      if (mine.kind === "codes") filter();
      else select(content.querySelector("[data-preselected]"));
      place();
    });
  return loading;
}

function place() {
  if (!open) return;
  const at = open.anchor?.() ?? open.input.getBoundingClientRect();
  const fitsBelow = at.bottom + box.offsetHeight < innerHeight || at.top < box.offsetHeight;
  box.style.top = `${fitsBelow ? at.bottom + 3 : at.top - box.offsetHeight - 3}px`;
  box.style.left = `${Math.max(0, Math.min(at.left, innerWidth - box.offsetWidth - 16))}px`;
}

function select(option) {
  selected()?.removeAttribute("aria-selected");
  open.input.removeAttribute("aria-activedescendant");
  if (!option) return;
  option.ariaSelected = "true";
  open.input.setAttribute("aria-activedescendant", option.id);
  option.scrollIntoView({ block: "nearest" });
}

const typedCode = () => open.input.value.slice(open.start, open.input.value.length - open.after);

const isPalette = () => open.list === "characters";

function filterCharacters(typed) {
  for (const option of box.querySelectorAll("[role=option]")) {
    option.hidden = Boolean(typed) && option.dataset.letter !== typed.toLowerCase();
  }
  const isCapital = (text) => text !== text.toLowerCase();
  select(options().find((one) => isCapital(one.dataset.value) === isCapital(typed)) ?? options()[0]);
}

function filter() {
  // A selected word is to be replaced; only a letter narrows the palette.
  if (isPalette()) return filterCharacters(open.typed || typedCode().length < 2 ? typedCode() : "");
  const code = folded(typedCode().trim());
  // What stood there before is to be replaced, so it does not narrow the list.
  const words = open.typed ? code.split(/\s+/) : [];
  for (const option of box.querySelectorAll("[role=option]")) {
    const text = folded(option.textContent);
    option.hidden = !words.every((word) => text.includes(word));
  }
  const exact = [
    (option) => folded(option.dataset.value) === code,
    (option) => folded(option.lastElementChild.firstChild?.textContent.trim() ?? "") === code,
  ];
  putFirst(open.typed && code ? firstPassing(exact) : undefined);
  const tests = [
    ...exact,
    (option) => open.typed && folded(option.dataset.value).startsWith(code),
    (option) => open.typed && folded(option.lastElementChild.textContent).startsWith(code),
    () => true,
  ];
  select(firstPassing(tests));
}

const firstPassing = (tests) => tests.map((test) => options().find(test)).find(Boolean);

/** Puts an option at the top of the list, and the one that was there back in its place. */
function putFirst(option) {
  open.lifted?.parent.insertBefore(open.lifted.option, open.lifted.next);
  open.lifted = option && { option, parent: option.parentNode, next: option.nextSibling };
  option?.parentNode.prepend(option);
}

/** The tag and subfield at the caret of typed PICA3, and where that subfield's code stands. */
export function placeInLine(text, caret) {
  const start = text.lastIndexOf("\n", caret - 1) + 1;
  const before = text.slice(caret ? start : 0, caret);
  const code = [...before.matchAll(/\$([^$])/g)].at(-1)?.[1] ?? "";
  const own = before.replace(/^\w{3} */, "").match(/(?:^|\$[^$]|;) *([^$;]*)$/)?.[1] ?? "";
  const rest = text.slice(caret).match(/^[^$;%\n]*/)[0].trimEnd();
  return { tag: before.slice(0, 3), code, start: caret - own.length, end: caret + rest.length };
}

function placeInInput(input) {
  const { value, selectionStart: caret, dataset } = input;
  if (dataset.input === "line") return placeInLine(value, caret);
  const place = { tag: rowOf(input).dataset.kind, code: dataset.code, start: 0, end: value.length };
  if (!("listed" in dataset)) return place;
  const start = value.slice(0, caret).lastIndexOf(";") + 1;
  return { ...place, start, end: `${value};`.indexOf(";", start) };
}

/** `where` is for an input that is no row's, and `anchor` gives the box to open under. */
export function openCodes(input, where = placeInInput(input), anchor = null) {
  close();
  const { tag, code, start, end, list = "codes" } = where;
  open = { kind: "codes", list, input, anchor, start, after: input.value.length - end };
  open.before = typedCode();
  // A modal dialog covers everything outside it.
  input.closest("dialog")?.append(box);
  input.focus();
  input.setSelectionRange(start, end);
  load(box.dataset[list], { tag, code, type: document.getElementById("findings").dataset.type });
}

/** The special characters, for the caret or the selection. */
export function openPalette(input, anchor) {
  const { selectionStart: start, selectionEnd: end } = input;
  openCodes(input, { tag: "", code: "", start, end, list: "characters" }, anchor);
}

export function openTargets(input) {
  clearTimeout(timer);
  const q = input.value.replace(/^\s*!(\.{3}|…)!/, "").trim();
  if (q.length < 2) return close();
  if (open?.input !== input) close();
  open ??= { kind: "targets", input };
  open.due = () => {
    open.due = null;
    const { gender } = document.getElementById("findings").dataset;
    load(box.dataset.targets, { tag: rowOf(input).dataset.kind, q, gender });
  };
  timer = setTimeout(() => open?.due?.(), 120);
}

export function close() {
  if (!open) return;
  const { input, typed } = open;
  select(null);
  if (input.role) input.ariaExpanded = "false";
  box.hidden = true;
  if (box.parentElement !== home) home.append(box);
  content.querySelector("ul").replaceChildren();
  open = null;
  if (typed) input.dispatchEvent(new Event("input", { bubbles: true }));
}

function setCode(text) {
  const { input, start, after } = open;
  input.setSelectionRange(start, input.value.length - after);
  // Unlike setting the value, this leaves Ctrl+Z working.
  document.execCommand("insertText", false, text);
  open.typed = true;
  close();
}

function choose(option) {
  if (open.kind === "codes") return setCode(option.dataset.value);
  const { input, loaded } = open;
  const { get, post, values } = option.dataset;
  if (get || post) {
    // One step at a time.
    if (!loaded) return;
    open.due = null;
    return follow(input, option, (path, ...rest) => load(box.dataset.targets + path, ...rest));
  }
  close();
  if (values) link(input, option);
}

function press(key) {
  if (!open) return;
  const all = options();
  const row = isPalette() ? 12 : 1;
  const steps = { ArrowDown: row, ArrowUp: -row, ArrowRight: 1, ArrowLeft: -1 };
  const step = { ...steps, PageDown: 8 * row, PageUp: -8 * row }[key];
  if (step) {
    select(all[Math.max(0, Math.min(all.length - 1, all.indexOf(selected()) + step))]);
  } else if (key === "Enter" && selected()) {
    choose(selected());
  } else if (key === "Escape" && open.kind === "codes" && open.typed) {
    setCode(open.before);
  } else {
    close();
  }
}

/** Whether the list took the key. */
export function takesKey(event) {
  if (!open || event.altKey) return false;
  const { key } = event;
  const isCommand = event.ctrlKey || event.metaKey;
  if (open.typed && (key === "Tab" || (isCommand && key === "s"))) {
    if (!open.loaded) return holdForList(event);
    if (selected()) choose(selected());
  }
  if (isCommand) return false;
  const sideways = isPalette() ? ["ArrowLeft", "ArrowRight"] : [];
  const own = ["ArrowDown", "ArrowUp", "PageDown", "PageUp", "Enter", "Escape", ...sideways];
  if (!own.includes(key)) return false;
  if (open.kind === "targets") {
    const leaves = (key === "Enter" || key === "ArrowUp") && !selected();
    const isBare = key === "ArrowDown" && open.loaded && !open.due && !options().length;
    if (leaves || isBare) {
      close();
      return false;
    }
    // Nobody has to wait for the DNB.
    if (key === "Escape") {
      close();
      return true;
    }
    open.due?.();
  }
  if (!open.loaded) return holdForList(event);
  press(key);
  return true;
}

/** Nobody should have to wait for the list before typing on. */
function holdForList(event) {
  holdKeysUntil(loading);
  return holdsKey(event);
}

editForm.addEventListener("input", () => {
  if (!isPickingCode()) return;
  open.typed = true;
  if (!box.hidden) filter();
  place();
});
editForm.addEventListener("focusout", (event) => event.target === open?.input && close());
// The focus must stay in the input.
box.addEventListener("mousedown", (event) => event.preventDefault());
box.addEventListener("click", (event) => {
  const option = event.target.closest("[role=option]");
  // The second click of a double click would land on the list that the first one brought.
  if (option && event.detail < 2) choose(option);
});
// Messages that arrive above the input move it.
document.addEventListener("htmx:afterSettle", () => requestAnimationFrame(place));
addEventListener("resize", place);
addEventListener("scroll", place, { capture: true, passive: true });
