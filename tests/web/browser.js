// Headless Chromium, driven over its DevTools pipe, which needs no port and no package.
"use strict";
const { spawn } = require("child_process");
const { EventEmitter, once } = require("events");

const FLAGS = ["--headless", "--no-sandbox", "--disable-gpu", "--no-first-run", "--disable-background-networking",
  "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"];

class Browser extends EventEmitter {
  constructor(profile) {
    super();
    this.process = spawn("chromium", [...FLAGS, `--user-data-dir=${profile}`, "--remote-debugging-pipe"],
      { stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] });
    this.lastId = 0;
    let pending = "";
    this.process.stdio[4].setEncoding("utf8").on("data", (piece) => {
      const messages = (pending + piece).split("\0");
      pending = messages.pop();
      for (const message of messages.map((text) => JSON.parse(text)))
        this.emit(message.method || `reply ${message.id}`, message.params || message);
    });
  }

  async send(method, params = {}) {
    const id = ++this.lastId;
    this.process.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId: this.sessionId })}\0`);
    const [{ error, result }] = await once(this, `reply ${id}`);
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  async openTab() {
    const { targetId } = await this.send("Target.createTarget", { url: "about:blank" });
    this.sessionId = (await this.send("Target.attachToTarget", { targetId, flatten: true })).sessionId;
    for (const domain of ["Page", "Runtime", "Network", "Log"]) await this.send(`${domain}.enable`);
  }

  /** Loads it afresh, even if only the part after # is new. */
  async load(url) {
    for (const step of ["about:blank", url])
      await Promise.all([once(this, "Page.loadEventFired"), this.send("Page.navigate", { url: step })]);
  }

  async evaluate(expression) {
    const { result, exceptionDetails } =
      await this.send("Runtime.evaluate", { expression, awaitPromise: true, returnByValue: true, userGesture: true });
    if (exceptionDetails) throw new Error(`${expression}: ${result.description}`);
    return result.value;
  }

  resize(width, height) {
    return this.send("Emulation.setDeviceMetricsOverride", { width, height, deviceScaleFactor: 1, mobile: false });
  }

  close() {
    this.sessionId = undefined;
    return Promise.all([once(this.process, "exit"), this.send("Browser.close")]);
  }
}

module.exports = { Browser, FLAGS };
