// Text mode: a plain textarea lies over a coloured copy of its text, so that typing, undo and
// input methods stay the browser's own.
import { showHelp } from "./help.js";
import { openCodes, placeInLine } from "./picker.js";
import { editForm } from "./rows.js";

export const textArea = () => document.getElementById("text");
const copy = () => document.getElementById("highlighted");
const TOKENS = /(^\w{3}(?= )|\$\$|\$.|![\dXx.-]+!|%%|<<|>>)/;
const caretLine = (area) => area.value.slice(0, area.selectionStart).split("\n").length - 1;

function coloured(text) {
  const line = document.createElement("div");
  line.source = text;
  text.split(TOKENS).forEach((piece, at) => {
    if (at % 2 === 0 || piece === "$$") return line.append(piece);
    const className = /^\w/.test(piece) ? "t-tag" : piece[0] === "!" ? "t-link" : "t-code";
    line.append(Object.assign(document.createElement("span"), { className, textContent: piece }));
  });
  return line;
}

/** Redraws only the lines that changed, so that the marks on the others stay in place. */
export function highlight() {
  const texts = textArea().value.split("\n");
  const lines = [...copy().children];
  let start = 0;
  let end = 0;
  const most = Math.min(texts.length, lines.length);
  while (start < most && lines[start].source === texts[start]) start += 1;
  while (end < most - start && lines.at(-1 - end).source === texts.at(-1 - end)) end += 1;
  lines.slice(start, lines.length - end).forEach((line) => line.remove());
  const fresh = document.createDocumentFragment();
  texts.slice(start, texts.length - end).forEach((text) => fresh.append(coloured(text)));
  copy().insertBefore(fresh, end ? lines.at(-end) : null);
}

export function markLine(finding) {
  const line = copy().children[finding.dataset.line];
  if (!line || line.dataset.level) return;
  line.dataset.level = finding.dataset.level;
  line.classList.add(finding.dataset.level);
  line.dataset.message = finding.querySelector(".message").textContent;
}

export function goToLine(number) {
  const area = textArea();
  const lines = area.value.split("\n");
  const end = lines.slice(0, number === "" ? lines.length : Number(number) + 1).join("\n").length;
  area.focus({ preventScroll: true });
  area.setSelectionRange(end, end);
  copy().children[caretLine(area)]?.scrollIntoView({ block: "nearest" });
}

/** The box of the character at this offset, read off the coloured copy. */
export function boxAt(offset) {
  const before = textArea().value.slice(0, offset).split("\n");
  const line = copy().children[before.length - 1];
  const texts = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
  let column = before.at(-1).length;
  while (texts.nextNode() && column > texts.currentNode.length) column -= texts.currentNode.length;
  const range = new Range();
  range.setStart(texts.currentNode, Math.min(column, texts.currentNode.length ?? 0));
  range.collapse(true);
  return range.getClientRects()[0] ?? line.getBoundingClientRect();
}

function placeAtCaret(area) {
  const place = placeInLine(area.value, area.selectionStart);
  // Aleph keeps its codes in `$a` of fields with other tags.
  const own = JSON.parse(area.dataset.tags)[place.tag];
  return own ? { ...place, tag: own, code: "" } : place;
}

export function pickCodeAtCaret() {
  const place = placeAtCaret(textArea());
  openCodes(textArea(), place, () => boxAt(place.start));
}

export function followCaret() {
  const area = textArea();
  if (!area || document.activeElement !== area) return;
  const { tag, code } = placeAtCaret(area);
  showHelp(tag, code);
  const found = editForm.querySelectorAll(`.finding[data-line="${caretLine(area)}"]`);
  const messages = [...found].map((one) => one.querySelector(".message").textContent);
  const text = [...new Set(messages)].join(" ");
  const box = document.getElementById("line-messages");
  box.className = `messages ${found[0]?.dataset.level ?? ""}`;
  if (box.textContent !== text) box.textContent = text;
}

// As in the text that the server sends, a mark keeps a code out of a right-to-left name.
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc][^$\n\u200e]{0,4}$/;
editForm.addEventListener("beforeinput", (event) => {
  const area = event.target;
  if (area !== textArea() || event.data !== "$" || event.defaultPrevented) return;
  if (!RIGHT_TO_LEFT.test(area.value.slice(0, area.selectionStart).slice(-5))) return;
  event.preventDefault();
  document.execCommand("insertText", false, "\u200e$");
});
document.addEventListener("selectionchange", followCaret);
