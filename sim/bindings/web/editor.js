// A plain textarea over a backdrop, which shows each visible line's number and what was said of it.
/* exported Editor, make */
"use strict";

/** An element that holds text, never markup.
 * @param {string} tag @param {string} className @param {...(string | Node)} children */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

const GRAVEST_FIRST = ["error", "warning", "note", "output"];
const MOST_COLUMNS = 400; // a remark on a longer line is out of sight anyway

class Editor {
  /** @param {HTMLTextAreaElement} area @param {HTMLElement} backdrop */
  constructor(area, backdrop) {
    this.area = area;
    this.backdrop = backdrop;
    this.lines = [""];
    /** @type {Remark[]} */
    this.remarks = [];
    this.current = 0;
    area.addEventListener("scroll", () => this.draw());
    area.addEventListener("input", () => this.annotate([]));
    new ResizeObserver(() => this.draw()).observe(area);
  }

  /** @param {Remark[]} remarks */
  annotate(remarks) {
    this.lines = this.area.value.split("\n");
    this.remarks = [...remarks].sort((one, other) =>
      GRAVEST_FIRST.indexOf(one.kind) - GRAVEST_FIRST.indexOf(other.kind));
    this.draw();
  }

  /** Marks the line that the glass has reached; 0 for none.
   * @param {number} line */
  mark(line) {
    if (line === this.current) return;
    this.current = line;
    this.draw();
  }

  /** @param {number} line */
  reveal(line) {
    this.area.scrollTop = line * this.lineHeight() - this.area.clientHeight / 2;
  }

  /** @param {number} line */
  edit(line) {
    const start = this.lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    this.area.setSelectionRange(start, start);
    this.area.focus();
    this.reveal(line);
  }

  lineHeight() {
    return parseFloat(getComputedStyle(this.area).lineHeight);
  }

  draw() {
    const { scrollTop, scrollLeft, clientHeight } = this.area;
    const height = this.lineHeight();
    const first = Math.floor(scrollTop / height);
    const rows = this.lines.slice(first, first + clientHeight / height + 2).map((text, index) => {
      const line = first + index + 1;
      const [remark, ...others] = this.remarks.filter((each) => each.line === line);
      const row = make("div", line === this.current ? "current" : "", make("b", "", String(line)));
      if (remark) {
        const more = others.length ? ` (and ${others.length} more)` : "";
        row.classList.add(remark.kind);
        row.append(make("span", "", make("i", "", text.slice(0, MOST_COLUMNS)), remark.text.split("\n")[0] + more));
      }
      return row;
    });
    this.backdrop.style.setProperty("--top", `${first * height - scrollTop}px`);
    this.backdrop.style.setProperty("--left", `${-scrollLeft}px`);
    this.backdrop.replaceChildren(...rows);
  }
}
