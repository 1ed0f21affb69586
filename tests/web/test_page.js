// node test_page.js BUILD [PATTERN]: uses the page in headless Chromium, from the top of the tree.
"use strict";
const assert = require("assert/strict");
const { spawnSync } = require("child_process");
const fs = require("fs");
const os = require("os");
const path = require("path");
const { setTimeout: sleep } = require("timers/promises");
const { pathToFileURL } = require("url");
const { Browser, FLAGS } = require("./browser");

const LIMIT_MS = 90000;
const build = path.resolve(process.argv[2]);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "comseg-web-"));
const page = path.join(scratch, "comseg.html");
const browser = new Browser(path.join(scratch, "profile"));

const HELLO = 'chip hd44780\ncmd 38 0C 01\ntext "Hello"\n';
const FAULTY = `${HELLO}pace burst\ncmd C0\npace normal\ntext "world"\ncmd 80\nread 2\nexpect 48 66\n`;

const link = (script) => `${pathToFileURL(page)}#script=${encodeURIComponent(script)}`;
const open = (script) => browser.load(link(script));
const get = (id, property = "textContent") => browser.evaluate(`document.getElementById("${id}").${property}`);
const click = (selector) => browser.evaluate(`document.querySelector("${selector}").click()`);
const all = (selector) => browser.evaluate(`[...document.querySelectorAll("${selector}")].map((e) => e.textContent)`);
const picture = () => get("glass", "toDataURL()");
const run = (program, args, options) =>
  spawnSync(program, args, { cwd: scratch, encoding: "utf8", timeout: LIMIT_MS, maxBuffer: 1e7, ...options });
const comseg = (script, verb, ...flags) =>
  run(path.join(build, "comseg"), [verb, "-", "--engine", "fw", ...flags], { input: script });

const pick = (id, property, value) => browser.evaluate(`Object.assign(document.getElementById("${id}"),
  { ${property}: ${JSON.stringify(value)} }).dispatchEvent(new Event("change"))`);

async function until(isSo) {
  for (const end = Date.now() + LIMIT_MS / 3; !(await isSo()); await sleep(20))
    assert(Date.now() < end, `never: ${isSo}`);
}

async function frames(count) {
  while (count--) await browser.evaluate("new Promise(requestAnimationFrame)");
}

async function replaceScript(text) {
  await get("script", "focus()");
  await get("script", "select()");
  await browser.send("Input.insertText", { text });
}

async function download(selector, name) {
  const file = path.join(scratch, name);
  fs.rmSync(file, { force: true });
  await click(selector);
  await until(() => fs.existsSync(file) && fs.statSync(file).size);
  return file;
}

/** Waits until the glass has shown that many different pictures. */
async function seePictures(count) {
  const seen = new Set();
  await until(async () => seen.add(await picture()).size >= count);
}

const tests = {
  async "it is one small file, and opens on an example"() {
    assert(fs.statSync(page).size < 3e6);
    await browser.load(pathToFileURL(page).href);
    const name = await get("example", "value");
    assert.equal(await get("script", "value"), fs.readFileSync(`docs/examples/${name}`, "utf8"));
    assert.equal(await get("verdict"), "No faults found");
  },

  async "each example gives the command's text and picture"() {
    await open(HELLO);
    for (const name of fs.readdirSync("docs/examples").filter((each) => each.endsWith(".bus"))) {
      const script = fs.readFileSync(`docs/examples/${name}`, "utf8");
      await pick("example", "value", name);
      await until(async () => await get("script", "value") === script);
      await frames(2);
      await until(async () => /^(.*) of \1$/.test(await get("time")));
      assert.doesNotMatch(await get("verdict"), /error|warning/, name);
      assert.equal(await get("text"), comseg(script, "run", "-o", "-").stdout, name);
      const png = await download("#png", `${await get("chip", "value")}.png`);
      const { status, stderr } = comseg(script, "run", "--expect", png);
      assert.equal(status, 0, `${name}: ${stderr}`);
    }
  },

  async "every chip can be picked, and a script of one's own is kept"() {
    await open(HELLO);
    const chips = [...fs.readFileSync("firmware/chips/list.h", "utf8").matchAll(/^CHIP\(\w+, (\w+)/gm)];
    assert.equal((await all("#chip option")).length, chips.length);
    await pick("chip", "value", "apu0066");
    await until(async () => await get("script", "value") === HELLO.replace("hd44780", "apu0066"));
    await pick("example", "value", "upd16681.bus");
    await until(async () => await get("chip", "value") === "upd16681");
    await pick("chip", "value", "nju6645");
    await until(async () => await get("example", "value") === "nju6645.bus");
    await browser.evaluate("history.go(-2)");
    await until(async () => /^Hello/.test(await get("text")));
  },

  async "reports stand beside their lines, and commands are named"() {
    await open(FAULTY);
    assert.match(await get("text"), /^Hello *\nworld/);
    assert.equal(await get("verdict"), "1 error, 1 warning");
    assert.match((await all("#backdrop .warning")).join(), /^5cmd C0.*\[busy\]/);
    assert.deepEqual(await all("#remarks :is(.output, .error)"),
      ["Line 9 output: read: 48 65", "Line 10 error: expected 66 but read 65, at byte 2 of 2"]);
    const words = (row) => row.replace(/.*?\d m?s\s/, "").trim().split(/\s+/).join(" ");
    assert.deepEqual((await all("#commands option")).map(words),
      comseg(FAULTY, "decode").stdout.trimEnd().split("\n").map(words));
    await click("#remarks .warning button");
    assert.equal(await get("script", "selectionStart"), FAULTY.indexOf("cmd C0"));
  },

  async "a mistake gives the parser's error, and mending it gives a link that works"() {
    const wrong = `${HELLO}data 4G\n`, right = `${HELLO}text " 1% (ｱ#&+)"\nexpect text "1%"\n`;
    await open(wrong);
    const [, cause] = /^<stdin>:4: (.*)/.exec(comseg(wrong, "run").stderr);
    assert.deepEqual(await all("#backdrop .error"), [`4data 4G${cause}`]);
    assert.equal(await get("text"), "");
    await replaceScript(right);
    await until(async () => await get("verdict") === "No faults found");
    await browser.load(await browser.evaluate("location.href"));
    assert.equal(await get("script", "value"), right);
    assert.match(await get("text"), /^Hello 1% \(ｱ#&\+\)/);
  },

  async "a broken link, a huge one and a script without a chip say so"() {
    await browser.load(`${link(`${HELLO}# ｱ`)}+&100%+%E3%8`);
    assert.match(await get("remarks"), /link is cut short/);
    assert.equal(await get("script", "value"), `${HELLO}# ｱ+&100%+\ufffd%8`);
    assert.equal(await get("chip", "value"), "hd44780");
    assert(await browser.evaluate("isTooLong('漢'.repeat(700000)) && !isTooLong('a'.repeat(700000))"));
    await open(HELLO + "\n".repeat(25000));
    assert.match(await get("remarks"), /25000 lines/);
    await open("cmd 01");
    assert.match(await get("remarks"), /^Line 1 error: .*chip NAME/);
  },

  async "a failed `expect text` is one error, with the panel's rows under it"() {
    await open(`${HELLO}expect text "Ready"\n`.replace(/\n/g, "\r\n"));
    assert.equal(await get("verdict"), "1 error");
    assert.equal(await get("remarks", "innerText"),
      'Line 4 error: expected "Ready", but the panel shows:\n|Hello           |\n|                |');
  },

  async "markup in a script stays text"() {
    const markup = "</textarea></script><img src=x onerror=alert(1)>";
    for (const line of [markup, `snap ${markup}.png`, `expect frame ${markup}.pbm`, 'text "<img src=x>"\nsnap -']) {
      await open(`${HELLO}${line}\n`);
      assert.match(await get("remarks"), /<img/);
      assert.deepEqual(await all("img"), []);
    }
  },

  async "the cursor blinks, a marquee scrolls, and a picked command stops it there"() {
    await open(`${HELLO}cmd 0D\n`);
    await seePictures(2);
    await open(HELLO);
    const unmoved = await picture();
    await open(`${HELLO}repeat 1000\nwait 50ms\ncmd 1C\nend\n`);
    await seePictures(6);
    await pick("commands", "selectedIndex", 7);
    await until(async () => await picture() === unmoved);
    assert.equal(await get("pause"), "Play");
    assert.deepEqual(await all("#backdrop .current"), ["3"]);
  },

  async "a snap is offered as a file"() {
    await open(`${HELLO}snap then.txt\ncmd 01\n`);
    const file = await download("#remarks button:last-child", "then.txt");
    assert.match(fs.readFileSync(file, "utf8"), /^Hello *\n *\n$/);
  },

  async "long results are cut, and the script goes on"() {
    await open(`${HELLO}read 5000\nrepeat 300\nstatus\nend\ncmd 01\ntext "over"\n`);
    await until(async () => /^over/.test(await get("text")));
    const [read, status, ...rest] = await all("#remarks .output");
    assert.match(read, /^Line 4 output: read:( [0-9A-F]{2}){600,700} ?.?…$/);
    assert.match(status, /^Line 6 output: status: ..$/);
    assert.match(rest.pop(), /only the first 200/);
  },

  async "an endless script leaves the page in use, and its memory bounded"() {
    await open(HELLO);
    for (const [count, body] of [[4e8, "data 41"], [1e9 - 9, ""], [9, "read 16777216"], [1e8, "status\nsnap a.png"]]) {
      await replaceScript(`${HELLO}repeat ${count}\n${body}\nend\n`);
      await until(async () => /^Still running/.test(await get("verdict")));
      await frames(10);
      assert.match(await get("verdict"), /^Still running/, body);
      assert(await browser.evaluate("document.querySelectorAll('*').length") < 4000, body);
      assert(await browser.evaluate("performance.memory.usedJSHeapSize") < 300e6, body);
      await replaceScript(HELLO);
      await until(async () => await get("verdict") === "No faults found");
    }
  },

  async "a script that needs many slices ends as the command's does"() {
    const script = `${HELLO}repeat 120\nrepeat 199\ndata 41 42 43\nend\nwait 1s\ncmd 18\nend\ntext "end"\n`;
    await open("chip hd44780\nx");
    await replaceScript(script);
    await until(async () => /^No faults|^\d+ note/.test(await get("verdict")));
    assert.equal(await get("text"), comseg(script, "run", "-o", "-").stdout);
  },

  async "it fits a wide and a narrow window, and its controls have names"() {
    for (const [name, width, height] of [["narrow", 360, 1200], ["wide", 1280, 760]]) {
      await browser.resize(width, height);
      await open(FAULTY);
      assert(await browser.evaluate("document.documentElement.scrollWidth <= document.documentElement.clientWidth"));
      const { data } = await browser.send("Page.captureScreenshot");
      fs.writeFileSync(path.join(build, "web", `${name}.png`), data, "base64");
    }
    const controls = (await browser.send("Accessibility.getFullAXTree")).nodes
      .filter(({ role }) => /^(button|combobox|listbox|textbox|image)$/.test(role.value));
    assert(controls.length > 10);
    assert.deepEqual(controls.filter(({ name }) => !name.value), []);
    await open(fs.readFileSync("docs/examples/nju6645.bus", "utf8"));
    assert(await get("verdict", "getBoundingClientRect().bottom <= innerHeight"), "beside a tall panel");
  },

  "with a virtual clock, even an endless script's text is in the dumped page"() {
    const { stdout } = run("chromium", [...FLAGS, `--user-data-dir=${scratch}/dump`, "--virtual-time-budget=3000",
      "--dump-dom", link(`${HELLO}repeat 400000000\ncmd 0C\nend\n`)]);
    assert.match(stdout, /<pre id="text">Hello/);
  },

  "a missing tool is installed for root, and only named to anyone else"() {
    const bin = fs.mkdtempSync(path.join(scratch, "bin-")), tool = path.join(bin, "pako.js");
    fs.writeFileSync(path.join(bin, "id"), "#!/bin/sh\necho $USER_ID\n", { mode: 0o755 });
    fs.writeFileSync(path.join(bin, "installer"), `#!/bin/sh\ntouch ${tool}\n`, { mode: 0o755 });
    const make = (USER_ID) => run("make", ["need-web-tools", `PAKO=${tool}`, "INSTALL_PACKAGES=installer"],
      { cwd: ".", env: { PATH: `${bin}:${process.env.PATH}`, USER_ID } });
    const { status, stderr } = make("1000");
    assert.match(stderr, /node-pako; 'make setup-web' installs/);
    assert.deepEqual([status, fs.existsSync(tool)], [2, false]);
    assert.deepEqual([make("0").status, fs.existsSync(tool)], [0, true]);
  },

  "the manual's recipe works, and fails when its script is wrong"() {
    const [, recipe] = /```sh\n(cp [^`]*)```/.exec(fs.readFileSync("docs/web.md", "utf8"));
    const cwd = fs.mkdtempSync(path.join(scratch, "recipe-"));
    fs.symlinkSync(build, path.join(cwd, "build"));
    const status = (text) => run("sh", ["-ec", text], { cwd, env: { ...process.env, COMSEG: cwd, HOME: cwd } }).status;
    assert.equal(status(recipe), 0);
    assert.equal(status(recipe.replace("38 0C", "38 08")), 1, "the display is off");
    assert.equal(status(recipe.replace("cmd 38", "pace burst\ncmd 38")), 1, "the host does not wait");
  },
};

async function main() {
  fs.copyFileSync(path.join(build, "web/comseg.html"), page);
  await browser.send("Browser.setDownloadBehavior", { behavior: "allow", downloadPath: scratch });
  await browser.openTab();
  const mishaps = [];
  browser.on("Runtime.exceptionThrown", ({ exceptionDetails }) => mishaps.push(exceptionDetails.exception.description));
  browser.on("Log.entryAdded", ({ entry }) => entry.level === "error" && mishaps.push(entry.text));
  browser.on("Network.requestWillBeSent", ({ request: { url } }) =>
    url === pathToFileURL(page).href || url.startsWith("data:") || mishaps.push(`it asked for ${url}`));

  let passed = 0, failed = 0;
  for (const [name, test] of Object.entries(tests).filter(([each]) => each.match(process.argv[3]))) {
    const start = Date.now();
    try {
      await Promise.race([test(), sleep(LIMIT_MS, null, { ref: false }).then(() => assert.fail("it timed out"))]);
      assert.deepEqual(mishaps.splice(0), []);
      console.log(`ok     ${name} (${Math.round((Date.now() - start) / 1000)} s)`);
      passed++;
    } catch (error) {
      console.log(`${error.stack}\nFAILED ${name}`);
      failed++;
    }
  }
  await browser.close();
  fs.rmSync(scratch, { recursive: true, maxRetries: 5 });
  console.log(`${passed} passed, ${failed} failed`);
  return failed || !passed ? 1 : 0;
}

// If the browser dies, node runs out of work and leaves with this status.
process.exitCode = 1;
main().then((status) => (process.exitCode = status));
