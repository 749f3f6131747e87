// Typing `$c` in a row goes on in the input of that subfield, as the hands of cataloguers expect.
import { inputsOf, repeatInput, rowOf, editForm } from "./rows.js";

// Aleph's code for the name itself, by the last two digits of the tag.
const ALEPH_NAME = { "00": "p", 10: "k", 11: "e", 50: "s", 51: "g" };

function inputFor(code, current) {
  const all = inputsOf(rowOf(current));
  const at = all.indexOf(current);
  // `$n` is in a name and in its title, so the next one counts.
  const inOrder = [...all.slice(at + 1), ...all.slice(0, at + 1)];
  const isName = code === ALEPH_NAME[rowOf(current).dataset.kind.slice(1)];
  const wanted = isName && at === 0 && !current.value.split("$")[0] ? "a" : code;
  return inOrder.find((input) => input.dataset.code === wanted);
}

/** Hands each subfield in the input's text to its own input, and says whether there was one. */
export function splitSubfields(input) {
  if (!("splits" in input.dataset)) return false;
  // PICA3 puts the script before the name; its pairing number is added on saving.
  let text = input.value.replace(/^\$T\d+(?=\$U)/, "");
  if (/^\$[UL]/.test(text) || /^[UL]$/.test(input.dataset.code)) text = text.replace("%%", "$$a");
  const parts = [{ input, text: "" }];
  for (const piece of text.split(/(\$.)/)) {
    const next = /^\$[^$]$/.test(piece) && inputFor(piece[1], parts.at(-1).input);
    if (next) parts.push({ input: next, text: "" });
    else parts.at(-1).text += piece;
  }
  if (parts.length === 1) return false;
  input.value = parts[0].text.trim();
  let last;
  for (const part of parts.slice(1)) {
    const twins = inputsOf(rowOf(input), part.input.dataset.input);
    const repeats = part.input.parentElement.querySelector("[data-repeat]");
    last = repeats ? (twins.find((twin) => !twin.value) ?? repeatInput(twins.at(-1))) : part.input;
    last.value = part.text.trim() || last.value;
  }
  last.focus();
  // A bare code leads to the input; what it holds is replaced only by typing on.
  if (parts.at(-1).text) last.setSelectionRange(last.value.length, last.value.length);
  else last.select();
  return true;
}

// A span that was typed as the start goes into both inputs, so that neither contradicts the other.
editForm.addEventListener("focusout", ({ target }) => {
  const isStart = target.dataset.input === "sub_a" && rowOf(target).dataset.kind === "548";
  const span = isStart && target.value.match(/^([^-–$]*)[-–]([^-–$]*)$/);
  if (!span || JSON.parse(rowOf(target).dataset.values).sub_a?.[0] === target.value) return;
  target.value = span[1].trim();
  inputsOf(rowOf(target), "sub_b")[0].value = span[2].trim();
});

// A copied address is whole: HathiTrust's have a `$b` in them.
editForm.addEventListener("paste", (event) => {
  const pasted = event.clipboardData.getData("text/plain").trim();
  if (!("splits" in event.target.dataset) || !/^\w+:\/\/\S*\$\S*$/.test(pasted)) return;
  event.preventDefault();
  document.execCommand("insertText", false, pasted.replaceAll("$", "$$$$"));
});
