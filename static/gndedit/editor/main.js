// Wires up the edit page.
import { checkSoon, fillInScripts, forgetChecks, goToFinding, goToWanted, showFindings } from "./checking.js";
import { closeDialog } from "./dialog.js";
import { autosaveSoon } from "./autosave.js";
import { pickCharacter } from "./keys.js";
import * as picker from "./picker.js";
import * as rows from "./rows.js";
import { followSave } from "./saving.js";
import { splitSubfields } from "./subfields.js";
import { beginsWithTag, followIndicators, followTag } from "./tags.js";
import { goToLine, highlight, textArea } from "./text.js";
import { holdKeysUntil } from "./typeahead.js";

const { editForm, rowOf } = rows;
let unsaved = "resumed" in editForm.dataset;
let lastInput;

editForm.addEventListener("record:changed", () => {
  unsaved = true;
  checkSoon();
  autosaveSoon();
});

editForm.addEventListener("input", (event) => {
  const input = event.target;
  const row = rowOf(input);
  if (input.matches(".filter")) return rows.filterRows(input);
  if (input.name === "preview") return checkSoon();
  if (input === textArea()) highlight();
  if (input === textArea() && !picker.isPickingCode()) return rows.changed(input);
  // What is typed into an open list is a filter, not yet a code.
  if (!row || picker.isPickingCode()) return;
  if (followTag(input) || followIndicators(input)) return editForm.dispatchEvent(new Event("record:changed"));
  const moved = !event.isComposing && splitSubfields(input);
  rows.followName(row);
  if ("searches" in input.dataset && !moved) picker.openTargets(input);
  rows.changed(row);
});

const paster = document.getElementById("paster");
editForm.addEventListener("paste", (event) => {
  const row = rowOf(event.target);
  if (!row) return;
  const pasted = event.clipboardData.getData("text/plain").trim();
  const isTagged = rows.isEmpty(row) && beginsWithTag(row, pasted, { pasted: true });
  if (!isTagged && !pasted.includes("\n")) return;
  event.preventDefault();
  paster.setAttribute("hx-vals", JSON.stringify({ pasted, pasted_into: row.dataset.tag }));
  htmx.trigger(paster, "lines-pasted");
});

const CLICKS = {
  "[data-palette]": () => pickCharacter(lastInput),
  ".field-row.removed > .line": (line) => rows.toggleRemoved(rowOf(line)),
  ".field-row > .line": (line) => rows.goTo(rowOf(line)),
  "[data-add]": (button) => rows.addRow(button),
  "[data-move]": (button) => rows.moveRow(rowOf(button), Number(button.dataset.move)),
  "[data-remove]": (button) => rows.toggleRemoved(rowOf(button)),
  "[data-pick]": (button) => picker.openCodes(button.previousElementSibling),
  "[data-repeat]": (button) => rows.repeatInput(button.previousElementSibling).focus(),
  "[data-details]": (button) => {
    rowOf(button).classList.add("detailed");
    rowOf(button).querySelector("[data-detail]").focus();
  },
  "[data-wanted]": goToWanted,
  ".goto": (button) => goToFinding(button.closest(".finding")),
};

editForm.addEventListener("click", ({ target }) => {
  const selector = Object.keys(CLICKS).find((one) => target.closest(one));
  if (selector) CLICKS[selector](target.closest(selector));
});
editForm.addEventListener("focusin", ({ target }) => {
  if (target.matches(".control input, #text")) lastInput = target;
  if (target.matches(".control input")) rows.activate(rowOf(target));
});
editForm.addEventListener("row:opened", showFindings);

// The preview is asked for only while it can be seen.
editForm.addEventListener("shown.bs.tab", ({ target }) => {
  const hidden = target.id !== "preview-tab";
  document.getElementById("preview-formats").disabled = hidden;
  if (!hidden) checkSoon();
});

/** Where the caret was when the rows were last asked for. */
let caret = {};

function start() {
  rows.setUpRows();
  if (textArea()) highlight();
  showFindings();
  const { focus, focusLine, refused } = document.getElementById("rows").dataset;
  const error = refused !== undefined && editForm.querySelector(".finding[data-blocks]");
  if (error || editForm.querySelector("#conflicts button")) document.getElementById("findings-tab").click();
  const wanted = rows.rowWithKey(focus);
  const row = wanted ?? rows.rowWithKey(caret.key) ?? editForm.querySelector(".field-row");
  if (error) goToFinding(error);
  else if (textArea()) goToLine(focusLine);
  else if (row) rows.goTo(row, row.dataset.field === caret.key ? caret.input : "");
}

editForm.addEventListener("htmx:beforeSend", ({ target, detail }) => {
  if (target.matches("#checker, #autosave") || detail.requestConfig.verb === "get") return;
  const key = editForm.querySelector(".field-row.active")?.dataset.field;
  caret = { key, input: document.activeElement.dataset.input };
  const answered = new Promise((done) => detail.xhr.addEventListener("loadend", done));
  if (target.id !== "controls") holdKeysUntil(target === editForm ? followSave(answered) : answered);
});

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.target.id !== "rows" || !detail.shouldSwap) return;
  forgetChecks();
  picker.close();
  const button = detail.requestConfig.elt;
  // Not at once: htmx finds the page through the button.
  const used = detail.xhr.status === 200 && button.dataset.once && button.closest(button.dataset.once);
  if (used) setTimeout(() => used.remove());
});
function followFindings(findings) {
  showFindings();
  fillInScripts(findings);
  // Another type of record has other rows and inputs.
  const { type, sound } = findings.dataset;
  const drawnFor = document.getElementById("rows").dataset.type;
  if (sound && type !== drawnFor && !textArea()) htmx.trigger("#redrawer", "redraw");
}

document.addEventListener("htmx:afterSettle", ({ target }) => {
  if (target.id === "findings") followFindings(target);
  if (target.id !== "rows") return;
  unsaved ||= Boolean(editForm.elements.state.value);
  if (unsaved) autosaveSoon();
  closeDialog();
  start();
});
editForm.addEventListener("htmx:beforeOnLoad", ({ detail, defaultPrevented }) => {
  if (defaultPrevented || !detail.xhr.getResponseHeader("HX-Redirect")) return;
  // The page is being left, so it sends nothing more.
  unsaved = false;
  editForm.addEventListener("htmx:confirm", (event) => event.preventDefault());
});
document.getElementById("cancel")?.addEventListener("htmx:beforeRequest", (event) => {
  if (unsaved && !confirm(event.target.dataset.question)) event.preventDefault();
});
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

start();
