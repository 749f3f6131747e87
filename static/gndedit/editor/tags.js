// Three digits at the start of a new row may be a tag, or the number in `100 Jahre Bauhaus`.
// Where they stay text, the server's findings offer the field.
import { addRow, fill, goTo, inputsOf, isEmpty, rowOf, editForm } from "./rows.js";

const fixedRow = (tag) => editForm.querySelector(`[data-open] .field-row[data-tag="${tag}"]`);
const buttonFor = (tag) => editForm.querySelector(`.add[data-add="${tag}"], .add[data-shown="${tag}"]`);
// What cannot follow a year. `BC`, `AD` and `CE` can.
const NO_DATE = /^(?:[\d!]|\$[A-Z]|(?!(?:BC?E?|AD?|CE?)(?!\p{L}))\p{Lu})/u;
// How a variant name begins in CERL's notation.
const INDICATORS = /^[01#_][01#_ ]?\$a/;

/** Whether a text that is typed or pasted into an empty row begins with a tag. */
export function beginsWithTag(row, text, { pasted = false } = {}) {
  const [, tag, rest] = text.match(/^(\d{3}) +(.*)$/) ?? [];
  const { kind, origin } = row.dataset;
  if (!tag || origin === "tag") return false;
  if (kind === "line") return true;
  const isCoded = /^(\$\w|![\d.…])/.test(rest) || (tag === "400" && INDICATORS.test(rest));
  // `365 Tage` and, in a person's record, `111 Orte` begin with no tag that the record can have.
  const isPossible = document.getElementById("rows").dataset.tags.split(" ").includes(tag);
  if (!isPossible && !(pasted && (isCoded || tag.startsWith("0")))) return false;
  const fixed = fixedRow(tag);
  if (fixed?.closest(".heading") && !isEmpty(fixed) && !isCoded) return false;
  const isRound = /[05]$/.test(tag);
  // No year begins with 0.
  if (kind === "548") return tag.startsWith("0") || NO_DATE.test(rest) || (isCoded && !isRound);
  if (!row.querySelector("[data-prose]") || isCoded) return true;
  if (rest.includes("$4") && !inputsOf(row, "sub_4").length) return true;
  // Who has asked for this very field by its button types no tag.
  const mayBeLine = pasted || origin === "enter";
  return mayBeLine && (tag === kind || (!isRound && Boolean(buttonFor(tag))));
}

const addLine = (text) => fill(addRow(editForm.querySelector('.add[data-kind="line"]')), { line: [text] });

/** Goes on in a line once a variant name begins with CERL's indicators, whose codes are others. */
export function followIndicators(input) {
  const row = rowOf(input);
  const typed = input.value;
  const isFresh = "added" in row.dataset && inputsOf(row).every((one) => one === input || !one.value);
  if (row.dataset.kind !== "400" || !isFresh || !INDICATORS.test(typed)) return false;
  input.value = "";
  addLine(`400 ${typed}`);
  return true;
}

/** Leads from a tag in a new row to a field of that tag, and says whether it did. */
export function followTag(input) {
  const row = rowOf(input);
  const [, tag, rest] = input.value.match(/^(\d{3}) +(.*)$/) ?? [];
  const [first, ...others] = inputsOf(row);
  const isFresh = "added" in row.dataset && input === first && others.every((one) => !one.value);
  if (!isFresh || !beginsWithTag(row, input.value)) return false;
  const fixed = fixedRow(tag);
  const button = buttonFor(tag);
  if (row.dataset.kind === "line" && (rest || (!fixed && !button))) return false;
  input.value = "";
  if (fixed) {
    goTo(fixed);
    document.activeElement.select();
  } else if (button) {
    addRow(button).dataset.origin = "tag";
  } else {
    addLine(`${tag} `);
  }
  if (rest) {
    const next = document.activeElement;
    next.setRangeText(rest, next.selectionStart, next.selectionEnd, "end");
    next.dispatchEvent(new Event("input", { bubbles: true }));
  }
  return true;
}
