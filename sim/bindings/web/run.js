// One run of one script in the WebAssembly module, a slice at a time. The C runs a script in a single
// call; Binaryen's Asyncify lets that call be unwound at page_pause(), and later rewound.
/* global pako */
/* exported Run, chipTitles, embedded */
"use strict";

/**
 * @typedef {"error" | "warning" | "note" | "output"} Kind
 * @typedef {{line: number, kind: Kind, text: string, file?: ImageData | Blob}} Remark
 * @typedef {{ns: number, line: number, text: string}} Transfer
 */

// However long a run is, it keeps no more than this.
const MOST_REMARKS = 200; // from each stream
const MOST_SNAPS = 16;
const MOST_CHARACTERS = 2048; // of a printed line
const MOST_TRANSFERS = 2000;
const MOST_TRANSFERS_IN_ROW = 40; // from one line

// A slice also ends by count, since a browser under test may hold its clock still.
const MOST_STEPS_PER_MS = 1000;

const UNWOUND_STACK_BYTES = 65536;
const UNWINDING = 1, REWINDING = 2;
const STDOUT = 1, BAD_DESCRIPTOR = 8, NO_SPACE = 51; // WASI's numbers

/** The bytes of a file that `pack` put in the page.
 * @param {Element} element */
function embedded(element) {
  const text = atob(element.textContent || "");
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return pako.inflate(bytes);
}

const MODULE = new WebAssembly.Module(embedded(/** @type {Element} */ (document.getElementById("wasm"))));
const UTF8 = new TextDecoder();

/** Parses a line of the command's, such as "script:3: warning: ...".
 * @param {string} text @returns {Remark} */
function parseMessage(text) {
  const [, line, kind, cause] = /^(?:script(?::(\d+))?: )?(?:(warning|note): )?(.*)/.exec(text) || [];
  return { line: Number(line || 0), kind: /** @type {Kind} */ (kind || "error"), text: cause };
}

class Run {
  /** @param {string} script */
  constructor(script) {
    this.done = false;
    /** @type {Transfer[]} */
    this.transfers = [];
    this.transferCount = 0;
    this.inRow = { line: 0, count: 0 };
    /** What the script printed.
     * @type {Remark[]} */
    this.results = [];
    /** Its errors, and the checker's reports while they are asked for.
     * @type {Remark[]} */
    this.messages = [];
    /** @type {Map<string, Remark>} */
    this.snaps = new Map();
    /** The unfinished line of each stream.
     * @type {Record<number, number[]>} */
    this.printed = { 1: [], 2: [] };
    /** @type {ImageData | null} */
    this.drawn = null;
    this.until = 0;
    this.deadline = 0;
    this.stepsLeft = 0;
    this.suspended = false;

    const { exports } = new WebAssembly.Instance(MODULE, this.imports());
    this.memory = /** @type {WebAssembly.Memory} */ (exports.memory);
    this.c = /** @type {Record<string, (...values: number[]) => number>} */ (exports);
    this.c._initialize();

    const bytes = new TextEncoder().encode(script);
    this.source = [this.c.allocate(bytes.length), bytes.length];
    this.bytes(this.source[0], bytes.length).set(bytes);
    this.stack = this.c.allocate(UNWOUND_STACK_BYTES);
    new Uint32Array(this.memory.buffer, this.stack, 2).set([this.stack + 8, this.stack + UNWOUND_STACK_BYTES]);
  }

  /** Runs until the simulated time `ns` or the script's end, but for no more than `ms` of real time.
   * @param {number} ns @param {number} ms */
  advance(ns, ms) {
    if (this.done) return;
    this.until = ns;
    this.deadline = performance.now() + ms;
    this.stepsLeft = ms * MOST_STEPS_PER_MS;
    if (this.suspended) this.c.asyncify_start_rewind(this.stack);
    try {
      this.c.run(...this.source);
      this.suspended = this.c.asyncify_get_state() === UNWINDING;
    } catch (error) {
      this.suspended = false;
      this.messages.push({ line: this.line(), kind: "error", text: `the simulator stopped: ${error}` });
    }
    if (this.suspended) this.c.asyncify_stop_unwind();
    this.done = !this.suspended;
  }

  /** After the script, the panel goes on blinking.
   * @param {number} ns */
  wait(ns) {
    this.c.wait(ns);
  }

  /** Empty if the script was refused. */
  chip() {
    return this.c.chip() ? this.string(this.c.chip()) : "";
  }

  now() {
    return this.c.now();
  }

  line() {
    return this.c.line();
  }

  text() {
    return this.string(this.c.text());
  }

  /** Changes when the picture does. */
  serial() {
    return this.c.serial();
  }

  picture() {
    this.c.draw();
    return /** @type {ImageData} */ (this.drawn);
  }

  /** All that there is to say so far, in the order of its lines. */
  remarks() {
    const own = this.messages;
    this.messages = [];
    this.c.judge();
    const all = [...own, ...this.messages, ...this.results, ...this.snaps.values()];
    this.messages = own;
    return all.sort((one, other) => one.line - other.line);
  }

  // ---- What the C calls; see player.h

  /** @returns {WebAssembly.Imports} */
  imports() {
    /** @type {Record<string, Record<string, (...values: number[]) => unknown>>} */
    const imports = {
      page: {
        pause: () => this.pause(),
        wants_transfer: () => this.countTransfer(),
        transfer: (row) => this.transfers.push({ ns: this.now(), line: this.line(), text: this.string(row) }),
        picture: (rgba, width, height) => (this.drawn = this.image(rgba, width, height)),
        snap_picture: (path, rgba, width, height) => this.snap(path, this.image(rgba, width, height)),
        snap_bytes: (path, bytes, size) => this.snap(path, new Blob([this.bytes(bytes, size)])),
      },
      wasi_snapshot_preview1: {
        fd_write: (stream, pieces, count, written) => this.write(stream, pieces, count, written),
        proc_exit: (status) => {
          throw new Error(`exit status ${status}`);
        },
      },
    };
    // The C library links more of WASI than it uses here.
    for (const { module, name } of WebAssembly.Module.imports(MODULE))
      if (!imports[module][name]) imports[module][name] = () => BAD_DESCRIPTOR;
    return imports;
  }

  pause() {
    if (this.c.asyncify_get_state() === REWINDING) this.c.asyncify_stop_rewind();
    else if (this.now() >= this.until || --this.stepsLeft < 0 || performance.now() >= this.deadline) {
      this.c.asyncify_start_unwind(this.stack);
      return 0;
    }
    return Math.max(this.until - this.now(), 0);
  }

  /** Gives whether this one is to be listed. */
  countTransfer() {
    this.transferCount++;
    if (this.transfers.length >= MOST_TRANSFERS) return false;
    if (this.inRow.line !== this.line()) this.inRow = { line: this.line(), count: 0 };
    return ++this.inRow.count <= MOST_TRANSFERS_IN_ROW;
  }

  /** @param {number} path @param {ImageData | Blob} file */
  snap(path, file) {
    const text = this.string(path);
    if (this.snaps.size < MOST_SNAPS || this.snaps.has(text))
      this.snaps.set(text, { line: this.line(), kind: "output", text, file });
  }

  /** @param {number} stream @param {number} pieces @param {number} count @param {number} written */
  write(stream, pieces, count, written) {
    const words = new Uint32Array(this.memory.buffer);
    const line = this.printed[stream];
    words[written / 4] = 0;
    for (let piece = pieces / 4; count--; piece += 2) {
      words[written / 4] += words[piece + 1];
      for (const byte of this.bytes(words[piece], words[piece + 1])) {
        if (byte !== "\n".charCodeAt(0)) {
          if (line.length < MOST_CHARACTERS) line.push(byte);
          continue;
        }
        this.keep(stream, line);
        line.length = 0;
      }
    }
    return line.length < MOST_CHARACTERS ? 0 : NO_SPACE;
  }

  /** @param {number} stream @param {number[]} bytes of a whole line */
  keep(stream, bytes) {
    const list = stream === STDOUT ? this.results : this.messages;
    if (list.length > MOST_REMARKS) return;
    const text = UTF8.decode(new Uint8Array(bytes)) + (bytes.length < MOST_CHARACTERS ? "" : "…");
    const last = list[list.length - 1];
    if (stream !== STDOUT && last && text.startsWith(" ")) last.text += `\n${text.trim()}`; // a row of the panel
    else if (list.length === MOST_REMARKS) list.push({ ...last, text: `only the first ${MOST_REMARKS} are listed` });
    else list.push(stream === STDOUT ? { line: this.line(), kind: "output", text } : parseMessage(text));
  }

  /** @param {number} address @param {number} size */
  bytes(address, size) {
    return new Uint8Array(this.memory.buffer, address, size);
  }

  /** @param {number} address */
  string(address) {
    const rest = new Uint8Array(this.memory.buffer, address);
    return UTF8.decode(rest.subarray(0, rest.indexOf(0)));
  }

  /** @param {number} rgba @param {number} width @param {number} height */
  image(rgba, width, height) {
    return new ImageData(new Uint8ClampedArray(this.bytes(rgba, width * height * 4)), width, height);
  }
}

/** Each chip's name and title. */
function chipTitles() {
  const run = new Run("");
  run.c.list_chips();
  return run.results.map(({ text }) => text.split(/ (.*)/, 2));
}
