// Holds back keys while the page waits for the server, and plays them once it can take them.

const NAMED = /^(Enter|Tab|Escape|Backspace|Arrow.*|F[2489])$/;
const held = [];
let waits = 0;
let isPlaying = false;

export function holdKeysUntil(promise) {
  waits += 1;
  promise.finally(() => {
    waits -= 1;
    isPlaying = true;
    while (!waits && held.length) play(held.shift());
    isPlaying = false;
  });
}

/** Whether the key was held back. */
export function holdsKey(event) {
  const { key, ctrlKey, metaKey, altKey, shiftKey } = event;
  const isCommand = (ctrlKey || metaKey) && !altKey;
  const isOurs = NAMED.test(key) || (key.length === 1 && (!isCommand || key === "s"));
  if (!waits || !isOurs) return false;
  // A key that has to wait a second time keeps its place before those typed after it.
  const at = isPlaying ? 0 : held.length;
  held.splice(at, 0, { key, ctrlKey, metaKey, altKey, shiftKey, isCommand });
  return true;
}

function play(press) {
  const target = document.activeElement;
  const event = new KeyboardEvent("keydown", { ...press, bubbles: true, cancelable: true });
  if (!target.dispatchEvent(event) || press.isCommand) return;
  // A made-up event has no default action. These commands are the only way that keeps Ctrl+Z.
  if (press.key.length === 1) document.execCommand("insertText", false, press.key);
  if (press.key === "Enter" && target.matches("textarea")) document.execCommand("insertLineBreak");
  if (press.key === "Backspace") document.execCommand("delete");
  if (press.key !== "Tab") return;
  const stops = [...document.querySelectorAll(".control input")].filter((one) => one.offsetParent);
  stops[stops.indexOf(document.activeElement) + (press.shiftKey ? -1 : 1)]?.focus();
}

// Some keyboards and tools deliver text without a key.
document.addEventListener("beforeinput", (event) => {
  if (!waits || event.inputType !== "insertText") return;
  event.preventDefault();
  held.push(...event.data.split("").map((key) => ({ key })));
});
