// The page in Chromium: the one that CHROMIUM names, or else the one on the PATH.

import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { after, afterEach, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { secdom } from "./library.js";

let server, site, browser, page, faults;

before(async () => {
  const env = { ...process.env, PYTHONUNBUFFERED: "1" };
  server = spawn(fileURLToPath(new URL("../serve", import.meta.url)), ["0"], { env, stdio: ["ignore", "pipe", "ignore"] });
  site = String(await once(server.stdout, "data")).match(/http:\S+\//)[0];
  const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath });
});

after(async () => {
  await browser?.close();
  server.kill();
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(faults, []);
});

async function visit(query, viewport = { width: 1280, height: 800 }) {
  [page, faults] = [await browser.newPage({ viewport }), []];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().replace("blob:", "").startsWith(site) || faults.push(request.url()));
  await page.goto(site + query);
}

const shows = (selector, text) => page.locator(selector).first().filter({ hasText: text }).waitFor();
const states = (text) => shows("[role=status]", text);

async function drop(name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("canvas", "drop", { dataTransfer });
}

async function act(mode, vertex) {
  await page.getByRole("radio", { name: mode }).check();
  await page.getByLabel("Vertex name").fill(vertex);
  await page.keyboard.press("Enter");
}

async function download(label) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: label }).click()]);
  return readFileSync(await file.path(), "utf8");
}

test("a family in the address is solved, and its downloads are the command's", async () => {
  await visit("?graph=grid:9&problem=secure");
  await states("28 guards, proved optimal");
  assert.match(secdom(["verify", "grid:9", "--solution", "-"], await download("JSON")), /valid, 28 guards/);
  assert.match(await download("SVG"), /secure: 28 guards, optimal/);
  await page.selectOption("#problem", "domination");
  await states("20 guards, proved optimal");
  await page.selectOption("#example", "karate");
  await states(/^4 guards, proved optimal/);
});

test("a dropped file shows its notes, and a name like a tag stays text", async () => {
  const tag = "<img src=x onerror=alert(1)>";
  await visit("?graph=path:2");
  await drop("<b>.csv", `source,target\n${tag},hub\nhub,b\nb,b\n`);
  await states("2 guards, proved optimal");
  await shows("#notes", "loop");
  await act("Forbid", tag);
  await states("2 guards, proved optimal");
  await act("Attack", tag);
  await shows("#event", `The guard at hub steps to ${tag}`);
  assert.equal(await page.locator("img, b").count(), 0);
  assert.ok(!(await download("SVG")).includes("<img"));
  assert.ok(!page.url().includes("img"));
});

test("a bad file gets the reader's error and no result, until an option settles it", async () => {
  await visit("?graph=path:2");
  await states("1 guard,");
  await drop("short.gr", "p ds 3 5\n1 2\n2 3\n");
  await shows("[role=alert]", /short.gr: .*--ignore-counts/);
  await states("No result");
  assert.ok(await page.getByRole("button", { name: "JSON" }).isDisabled());
  await page.getByText("Options for reading").click();
  await page.locator("#flags").fill("--ignore-counts");
  await page.keyboard.press("Enter");
  await states("2 guards, proved optimal");
});

test("a stopped run keeps its best set", async () => {
  await visit("?graph=grid:40&limit=");
  await states(/Solving: \d+ guards so far; at least \d\d/);
  await page.getByRole("button", { name: "Stop" }).click();
  await states("not proved (stopped)");
  const report = await download("JSON");
  await states(`${JSON.parse(report).size} guards`);
  assert.match(secdom(["verify", "grid:40", "--solution", "-"], report), /: valid/);
});

test("a click forbids a vertex, and the address brings that back", async () => {
  await visit("?graph=path:3&problem=domination");
  await states("1 guard, proved optimal");
  await page.getByRole("radio", { name: "Forbid" }).check();
  await page.locator("canvas").click();
  await states("2 guards, proved optimal");
  assert.match(page.url(), /graph=path:3&problem=domination&forbid=2$/);
  await page.reload();
  await states("2 guards, proved optimal");
});

test("on a phone's width, guards placed by keyboard are told which attack fails", async () => {
  await visit("?graph=path:5", { width: 360, height: 740 });
  await states("3 guards, proved optimal");
  await page.getByRole("button", { name: "Clear" }).press("Enter");
  await page.getByRole("radio", { name: "Place" }).check();
  for (const key of ["ArrowRight", "ArrowRight", "Enter", "ArrowRight", "ArrowRight", "Enter"]) {
    await page.locator("canvas").press(key);
  }
  await states("2 guards by hand: not a solution");
  await shows("#event", /No guard can meet an attack on 3\s+if the guard at 2 moves, 1 is left unwatched/);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

test("a bad address is an error, and not some other question", async () => {
  await visit("?graph=path:3&forbid=9");
  await shows("[role=alert]", "no vertex");
  await page.goto(`${site}?graph=path:3&problem=safe`);
  await shows("[role=alert]", "safe");
});
