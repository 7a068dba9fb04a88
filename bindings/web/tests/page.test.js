// Solving, links, downloads, and choosing vertices.

import assert from "node:assert/strict";
import { test } from "node:test";
import { act, download, drop, fill, page, press, shows, site, states, visit } from "./browser.js";
import { secdom } from "./library.js";

test("a family in the address is solved, and its downloads are the command's", async () => {
  await visit("?graph=grid:9&problem=secure");
  await states("28 guards, proved optimal");
  assert.match(secdom(["verify", "grid:9", "--solution", "-"], await download("JSON report")), /valid, 28 guards/);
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
  assert.ok(await page.getByRole("button", { name: "JSON report" }).isDisabled());
  await page.locator("#flags").fill("--ignore-counts");
  await page.keyboard.press("Enter");
  await states("2 guards, proved optimal");
});

test("a stopped run keeps its best set", async () => {
  await visit("?graph=grid:40&limit=");
  await states(/Solving: \d+ guards so far; at least \d\d/);
  await page.getByRole("button", { name: "Stop" }).click();
  await states("not proved (stopped)");
  const report = await download("JSON report");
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

test("a link with an example, a limit and constraints opens as it is written", async () => {
  const query = "?graph=karate&problem=domination&limit=10&require=5&forbid=1&forbid=33";
  await visit(query);
  await states("proved optimal");
  const { guards, problem } = JSON.parse(await download("JSON report"));
  assert.deepEqual([problem, ...["5", "1", "33"].map((name) => guards.includes(name))], ["domination", true, false, false]);
  assert.equal(page.url(), site + query);
});

test("Solve after Stop goes on from the best set and bound, and another question does not", async () => {
  await visit("?graph=grid:40&limit=");
  await states(/Solving: \d+ guards so far; at least \d\d/);
  await press("Stop");
  const stopped = JSON.parse(await download("JSON report"));
  // With no time, a run has only what it is given.
  await fill("#limit", "0");
  await press("Solve");
  await states("not proved (out of time)");
  const resumed = JSON.parse(await download("JSON report"));
  assert.ok(resumed.size <= stopped.size && resumed.lower_bound >= stopped.lower_bound);
  await page.selectOption("#problem", "domination");
  await states("not proved (out of time)");
  assert.ok(JSON.parse(await download("JSON report")).lower_bound <= 348, "the 40 by 40 grid's domination number");
});

test("an attack on a set that is not secure is about the attacked vertex", async () => {
  await visit("?graph=path:8");
  await states("proved optimal");
  await press("Clear");
  for (const vertex of ["2", "5", "7"]) await act("Place", vertex);
  await states("3 guards by hand: not a solution");
  for (const [vertex, answer] of [
    ["4", /^The guard at 5 steps to 4/],
    ["3", /^No guard can meet an attack on 3\s+if the guard at 2 moves, 1 is left unwatched$/],
    ["6", /attack on 6\s+if the guard at 5 moves, 4 is left unwatched\s+if the guard at 7 moves, 8 is left unwatched$/],
    ["5", /^A guard already stands on 5/],
  ]) {
    await act("Attack", vertex);
    await shows("#event", answer);
  }
  await act("Place", "7");
  await states("2 guards by hand: not a solution");
  await act("Attack", "8");
  await shows("#event", /^No guard watches 8$/);
});
