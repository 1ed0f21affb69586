// The page. A script runs twice: `checked` goes as fast as it can, for the reports, the commands and
// the last text; `shown` keeps to the clock, for the glass. Each gets a slice of every animation frame.
/* global Editor, Run, chipTitles, embedded, make */
"use strict";

// A browser takes seconds to lay out and parse a longer script.
const MOST_BYTES = 2000000, MOST_LINES = 25000;
const TOO_LONG = `the page takes ${MOST_LINES} lines and ${MOST_BYTES} bytes at most; 'comseg run' takes more`;

const OPENING_MS = 1000; // most scripts end in this first slice, so a link's result is there on load
const TYPING_MS = 50;
const SLICE_MS = 6;
const TYPING_PAUSE_MS = 200;
const LONGEST_FRAME_MS = 100; // a tab that was hidden does not catch up
const SHORTEST_FILM_NS = 100e6; // a script that takes less opens on its last picture
const FINDINGS_EVERY_MS = 250;
const LINK = "#script=";
const CHIP_LINE = /^[ \t]*chip\b[ \t]*(\w*)/im; // only for the picker, which a refused script has too

/** @template {HTMLElement} T @param {string} id @param {new () => T} type */
function byId(id, type) {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new TypeError(`#${id} is no ${type.name}`);
}

const area = byId("script", HTMLTextAreaElement);
const chipPicker = byId("chip", HTMLSelectElement);
const examplePicker = byId("example", HTMLSelectElement);
const commands = byId("commands", HTMLSelectElement);
const glass = byId("glass", HTMLCanvasElement);
const editor = new Editor(area, byId("backdrop", HTMLElement));

const examples = new Map([...document.querySelectorAll("script[data-example]")].map((element) =>
  [element.getAttribute("data-example") || "", new TextDecoder().decode(embedded(element))]));

let script = "";
let checked = new Run("");
let shown = checked;
let clockNs = 0; // where `shown` should be
let endNs = 0; // of `checked`
let paused = false;
let drawnSerial = -1;
let listedRemarks = "";
let listedMs = 0;
let typing = 0;

/** A screen reader hears of every change, so make none that is idle.
 * @param {string} id @param {string} text */
function say(id, text) {
  const element = byId(id, HTMLElement);
  if (element.textContent !== text) element.textContent = text;
}

/** @param {number} ns */
function formatTime(ns) {
  return ns < 1e9 ? `${(ns / 1e6).toFixed(3)} ms` : `${(ns / 1e9).toFixed(3)} s`;
}

/** @param {HTMLCanvasElement} canvas @param {ImageData} picture */
function paint(canvas, picture) {
  Object.assign(canvas, { width: picture.width, height: picture.height });
  /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d")).putImageData(picture, 0, 0);
  return canvas;
}

/** @param {string} name @param {ImageData | Blob} file */
function save(name, file) {
  if (file instanceof ImageData) {
    paint(document.createElement("canvas"), file).toBlob((png) => png && save(name, png));
    return;
  }
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name });
  link.click();
  URL.revokeObjectURL(link.href);
}

// ---- What the fast run has found

/** @param {string} label @param {() => void} onclick */
function button(label, onclick) {
  return Object.assign(make("button", "", label), { onclick });
}

/** @param {Remark} remark */
function listItem({ line, kind, text, file }) {
  const place = line ? [button(`Line ${line}`, () => editor.edit(line)), " "] : [];
  const body = file ? button(`Save ${text}`, () => save(text, file)) : text;
  return make("li", kind, ...place, make("b", "", `${kind}:`), " ", body);
}

/** @param {Remark[]} remarks @param {boolean} running */
function showRemarks(remarks, running) {
  const counts = ["error", "warning", "note"].flatMap((kind) => {
    const count = remarks.filter((remark) => remark.kind === kind).length;
    return count ? [`${count} ${kind}${count > 1 ? "s" : ""}`] : [];
  });
  say("verdict", running ? ["Still running", ...counts].join(", ") : counts.join(", ") || "No faults found");
  const signature = JSON.stringify(remarks);
  if (running && signature === listedRemarks) return;
  listedRemarks = signature;
  byId("remarks", HTMLElement).replaceChildren(...remarks.map(listItem));
  editor.annotate(remarks);
}

function showFindings() {
  const { transfers, transferCount, done } = checked;
  endNs = done ? checked.now() : Infinity;
  listedMs = performance.now();
  showRemarks(checked.remarks(), !done);
  say("text", checked.text());
  say("listed", transfers.length < transferCount ? `${transfers.length} of ${transferCount} listed; ` : "");
  const hasRoom = matchMedia("(min-width: 30rem)").matches;
  for (const { ns, line, text } of transfers.slice(commands.length)) {
    const row = `${String(line).padStart(4)} ${hasRoom ? formatTime(ns).padStart(10) : ""}  ${text}`;
    commands.add(new Option(row.replace(/^ +| {2,}/g, (spaces) => "\u00a0".repeat(spaces.length))));
  }
}

// ---- The glass

function showGlass() {
  if (shown.serial() !== drawnSerial) paint(glass, shown.picture());
  drawnSerial = shown.serial();
  const total = checked.done ? formatTime(endNs) : `at least ${formatTime(Math.max(checked.now(), shown.now()))}`;
  say("time", `${formatTime(Math.min(shown.now(), endNs))} of ${total}`);
  say("pause", paused ? "Play" : "Pause");
  editor.mark(shown.done ? 0 : shown.line());
}

/** Starts the glass again, and takes it to that time.
 * @param {number} ns */
function rewind(ns) {
  shown = new Run(script);
  clockNs = ns;
  drawnSerial = -1;
  shown.advance(ns, TYPING_MS);
}

/** @param {number} ms since the last frame */
function animate(ms) {
  if (!paused && !checked.done) {
    checked.advance(Infinity, SLICE_MS);
    if (checked.done || performance.now() - listedMs > FINDINGS_EVERY_MS) showFindings();
  }
  const speed = Number(byId("speed", HTMLSelectElement).value);
  if (!paused) clockNs += Math.min(ms, LONGEST_FRAME_MS) * 1e6 * speed;
  if (clockNs - shown.now() >= 1) {
    if (shown.done) shown.wait(clockNs - shown.now());
    else shown.advance(clockNs, SLICE_MS);
  }
  showGlass();
}

// ---- Scripts

/** @param {string} text */
function isTooLong(text) {
  return new TextEncoder().encode(text).length > MOST_BYTES || text.split(/\r\n?|\n/).length > MOST_LINES;
}

/** Runs the editor's script, unless there is a reason to refuse it.
 * @param {number} ms @param {string} [refusal] */
function start(ms, refusal) {
  clearTimeout(typing);
  if (isTooLong(area.value)) refusal = TOO_LONG;
  script = refusal ? "" : area.value;
  checked = new Run(script);
  checked.advance(Infinity, ms);
  listedRemarks = "";
  commands.replaceChildren();
  showFindings();
  if (refusal) showRemarks([{ line: 0, kind: "error", text: refusal }], false);
  chipPicker.value = checked.chip() || (CHIP_LINE.exec(area.value) || ["", ""])[1].toLowerCase();
  examplePicker.value = [...examples.keys()].find((name) => examples.get(name) === script) || "";

  // While a script is half typed, the last good picture stays, dimmed.
  glass.classList.toggle("stale", !checked.chip());
  byId("controls", HTMLFieldSetElement).disabled = !checked.chip();
  say("time", "");
  if (!checked.chip()) return editor.mark(0);
  shown = checked;
  clockNs = checked.now();
  drawnSerial = -1;
  paused = checked.done && matchMedia("(prefers-reduced-motion)").matches;
  showGlass();
  if (!checked.done || (ms === OPENING_MS && endNs >= SHORTEST_FILM_NS && !paused)) rewind(0);
}

/** Going through UTF-8 mends a lone surrogate, which cannot be encoded.
 * @param {string} text */
function linkTo(text) {
  const encoded = encodeURIComponent(new TextDecoder().decode(new TextEncoder().encode(text)));
  return LINK + encoded.replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

function openLink() {
  let text, refusal;
  const encoded = location.hash.slice(LINK.length);
  try {
    text = location.hash.startsWith(LINK) ? decodeURIComponent(encoded) : [...examples.values()][0];
  } catch (error) {
    text = new URLSearchParams(`script=${encoded.replace(/[+&]/g, encodeURIComponent)}`).get("script") || "";
    refusal = "the link is cut short, or is not percent-encoded UTF-8; edit the script to run what is left";
  }
  if (isTooLong(text)) [text, refusal] = ["", TOO_LONG];
  area.value = text;
  area.setSelectionRange(0, 0);
  area.scrollTo(0, 0);
  start(OPENING_MS, refusal);
}

function edited() {
  start(TYPING_MS);
  history.replaceState(null, "", linkTo(area.value));
}

/** The browser's Back then returns to the script that was there.
 * @param {string} text */
function openScript(text) {
  location.hash = linkTo(text);
}

// ---- Controls

chipPicker.append(...chipTitles().map(([name, title]) => new Option(title, name)));
chipPicker.onchange = () => {
  const line = `chip ${chipPicker.value}`;
  const example = examplePicker.value && examples.get(`${chipPicker.value}.bus`);
  openScript(example || (CHIP_LINE.test(area.value) ? area.value.replace(CHIP_LINE, line) : `${line}\n${area.value}`));
};
examplePicker.append(...[...examples.keys()].map((name) => new Option(name)));
examplePicker.onchange = () => openScript(examples.get(examplePicker.value) || "");
area.oninput = () => {
  clearTimeout(typing);
  typing = setTimeout(edited, TYPING_PAUSE_MS);
};
commands.onchange = () => {
  const { ns, line } = checked.transfers[commands.selectedIndex];
  paused = true;
  rewind(ns);
  editor.reveal(line);
};
byId("pause", HTMLElement).onclick = () => (paused = !paused);
byId("replay", HTMLElement).onclick = () => {
  paused = false;
  rewind(0);
};
byId("png", HTMLElement).onclick = () => save(`${shown.chip()}.png`, shown.picture());
byId("link", HTMLElement).onclick = async () => {
  history.replaceState(null, "", linkTo(area.value));
  try {
    await navigator.clipboard.writeText(location.href);
    say("copied", "Copied");
  } catch (error) {
    say("copied", "Copy it from the address bar");
  }
  setTimeout(() => say("copied", ""), 4000);
};
window.onhashchange = openLink;

openLink();
let lastFrameMs = performance.now();
requestAnimationFrame(function frame(ms) {
  requestAnimationFrame(frame);
  if (checked.chip()) animate(Math.max(ms - lastFrameMs, 0));
  lastFrameMs = ms;
});
