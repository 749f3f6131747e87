// Sends the form for checking as it is typed, and puts the findings at their inputs.
import { addRow, changed, fill, goTo, inputsOf, isFixed, rowWithKey, editForm } from "./rows.js";
import { followCaret, goToLine, markLine, textArea } from "./text.js";

const PAUSE = 150;
const checker = document.getElementById("checker");
let edition = 0;
let asked = {};
let timer;

export function checkSoon() {
  edition += 1;
  clearTimeout(timer);
  timer = setTimeout(() => htmx.trigger(checker, "check"), PAUSE);
}

/** Drops the answers that are on their way. */
export function forgetChecks() {
  edition += 1;
  clearTimeout(timer);
}

checker.addEventListener("htmx:configRequest", () => {
  asked = { edition, rows: document.getElementById("rows") };
});
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  // An answer about an older state of the form would only mislead.
  if (detail.requestConfig.elt !== checker) return;
  if (asked.edition !== edition || !asked.rows.isConnected) detail.shouldSwap = false;
});

function rowFor({ field, tag }) {
  return field ? rowWithKey(field) : editForm.querySelector(`.field-row[data-tag="${tag}"]`);
}

export function goToFinding(finding) {
  if (textArea()) return goToLine(finding.dataset.line);
  const row = rowFor(finding.dataset);
  if (row) goTo(row, finding.dataset.input, finding.dataset.occurrence);
  else editForm.querySelector(`[data-add="${finding.dataset.tag}"]`)?.click();
}

/** Leads from the level's guide to the field that it asks for, with its `$4` filled in. */
export function goToWanted({ dataset: { wanted: tag, relation } }) {
  if (textArea()) return addLine(`${tag} `, relation ? `$4${relation}` : "");
  const fixed = editForm.querySelector(`[data-open] .field-row[data-tag="${tag}"]`);
  const button = editForm.querySelector(`[data-add="${tag}"]`);
  if (fixed) goTo(fixed);
  else if (button) fill(addRow(button), relation ? { sub_4: [relation] } : {});
}

/** Adds a line in text mode, with the caret between its two parts. */
function addLine(before, after) {
  const area = textArea();
  const start = `${area.value.trimEnd()}\n${before}`;
  area.value = start + after;
  area.focus();
  area.setSelectionRange(start.length, start.length);
  area.dispatchEvent(new Event("input", { bubbles: true }));
}

const LEVELS = ["error", "warning", "hint"];

/** The gravest finding gives the colour, though a hint on the typing is listed before it. */
function mark(element, level) {
  const present = element.dataset.level;
  if (present && LEVELS.indexOf(present) <= LEVELS.indexOf(level)) return;
  element.classList.remove(...LEVELS);
  element.dataset.level = level;
  element.classList.add(level);
}

function showAt(row, finding) {
  const { level, input: name, occurrence } = finding.dataset;
  mark(row, level);
  let box = row.querySelector(".messages");
  if (!box) {
    box = Object.assign(document.createElement("div"), { className: "messages" });
    box.id = `messages-${row.dataset.field}`;
    row.append(box);
  }
  const textContent = finding.querySelector(".message").textContent;
  box.append(Object.assign(document.createElement("p"), { className: level, textContent }));
  const named = inputsOf(row, name);
  const input = named[name ? occurrence : 0] ?? named[0];
  if (!input) return;
  mark(input, level);
  input.setAttribute("aria-describedby", box.id);
  if (level === "error") input.setAttribute("aria-invalid", "true");
}

/** Text is not drawn anew when it becomes another type of record, but its assistants are others. */
function followAssistants(template) {
  const menu = document.getElementById("assistants");
  if (!template || template.content.textContent.trim() === menu.textContent.trim()) return;
  menu.replaceChildren(template.content.cloneNode(true));
  htmx.process(menu);
}

export function showFindings() {
  const rows = document.getElementById("rows");
  const findings = document.getElementById("findings");
  followAssistants(findings.querySelector("[data-assistants]"));
  for (const line of findings.querySelectorAll("template[data-for]")) {
    // A new row that stayed empty may be gone by now.
    document.getElementById(line.dataset.for)?.replaceChildren(line.content);
    line.remove();
  }
  for (const element of rows.querySelectorAll("[data-level]")) {
    element.classList.remove(...LEVELS);
    for (const name of ["data-level", "aria-invalid", "aria-describedby"]) {
      element.removeAttribute(name);
    }
  }
  rows.querySelectorAll(".field-row .messages").forEach((box) => box.remove());
  for (const finding of findings.querySelectorAll(".finding")) {
    if (textArea()) markLine(finding);
    const row = rowFor(finding.dataset);
    // An input that nobody has reached yet is not at fault before a save is tried.
    const isDue = finding.dataset.field || (row && isFixed(row) && "refused" in rows.dataset);
    if (row && isDue) showAt(row, finding);
  }
  for (const dates of rows.querySelectorAll("output[data-dates]")) {
    dates.textContent = findings.dataset.dates;
  }
  followCaret();
}

/** Fills `$U` from the name while nobody has chosen a script by hand. */
export function fillInScripts({ dataset }) {
  // A save fills it in itself, and a change now would count as typing after the save.
  if (editForm.matches(".htmx-request")) return;
  for (const [key, script] of Object.entries(JSON.parse(dataset.scripts))) {
    const row = rowWithKey(key);
    const [input] = row && "touched" in row.dataset ? inputsOf(row, "sub_U") : [];
    const isOurs = input && input.value === (input.dataset.filled ?? "");
    if (!isOurs || input.value === script || input === document.activeElement) continue;
    input.value = input.dataset.filled = script;
    changed(row);
  }
}
