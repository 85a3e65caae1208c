// What viser's page lacks: a status over the scene, keys that work wherever the focus is, minus
// signs in its number boxes, and room for the scene in a small window. `page.py` sends this file.

const NUMBER_BOX = ".mantine-NumberInput-input";
const LIST = ".mantine-Select-input";
const NARROW = matchMedia("(max-width: 1099px)");
const THROTTLE = 60; // ms: viser may hold a slider's value back for 50

function install(styles) {
  document.head.append(Object.assign(document.createElement("style"), { textContent: styles }));
  const status = Object.assign(document.createElement("div"), { id: "feelbert-status" });
  status.setAttribute("role", "status");
  status.setAttribute("aria-live", "off"); // it changes ten times a second
  document.querySelector("canvas").parentElement.append(status);

  addEventListener("keydown", passKeyOn, true);
  addEventListener("input", holdMinusZero, true);
  addEventListener("focusout", finishMinusZero, true);
  addEventListener("pointerdown", ({ target }) => {
    clearTimeout(secondStop);
    if (target.matches(LIST)) target.inputMode = "none"; // or a phone shows its keyboard
  }, true);
  setInterval(fitPlots, 200); // they may not be in the page yet
  window.feelbertSay = (html) => (status.innerHTML = html);
}

// viser ignores keys in lists, boxes and checkboxes, none of which has a use for a letter.
let secondStop;
function passKeyOn(event) {
  if (!event.isTrusted) return;
  clearTimeout(secondStop);
  const { target, key, code } = event;
  if (target.matches(NUMBER_BOX)) {
    if (key === "Enter") target.blur();
    // Else the box would move the caret late, and refuse a digit after a text that was held back.
    if (key !== "ArrowUp" && key !== "ArrowDown") event.stopPropagation();
  }
  const wantsText = target.matches(`input:not(${NUMBER_BOX}, ${LIST}, [type=checkbox]), textarea`);
  const isLetter = /^\p{L}$/u.test(key) && !(event.ctrlKey || event.metaKey || event.altKey);
  if (key !== " " && (wantsText || !isLetter || !target.matches("input"))) return;
  if (!wantsText) {
    event.preventDefault();
    target.blur();
  }
  event.stopPropagation();
  const press = () =>
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, code, bubbles: true }));
  press();
  if (key === " ") secondStop = setTimeout(press, THROTTLE);
}

// viser would take the "-0" of "-0.3" for 0, and write that back without its sign.
const isMinusZero = (box) => box.matches(NUMBER_BOX) && /^-[0.,]*$/.test(box.value);

function holdMinusZero(event) {
  clearTimeout(secondStop);
  if (!isMinusZero(event.target)) return;
  event.stopPropagation();
  write(event.target, event.target.value.replace(",", ".")); // or "-0,3" would become -3
}

function finishMinusZero({ target }) {
  if (!isMinusZero(target)) return;
  write(target, "0");
  target.dispatchEvent(new Event("input", { bubbles: true }));
}

// React notices a change only if it is made past React's own setter.
function write(box, text) {
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(box, text);
}

// The plots fold away when the window gets narrow, and come back when it gets wide.
let wasNarrow = false;
function fitPlots() {
  const plots = document.querySelector('[data-dock-region="left"]');
  if (!plots) wasNarrow = false; // they come back unfolded, as when a phone is turned
  if (!plots || wasNarrow === NARROW.matches) return;
  wasNarrow = NARROW.matches;
  const label = wasNarrow ? "Collapse panel area" : "Expand column";
  plots.querySelector(`[aria-label="${label}"]`)?.click();
}

if (!window.feelbertSay) install(STYLES); // it is sent again after a lost connection
