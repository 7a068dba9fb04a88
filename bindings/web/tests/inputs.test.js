// What is solved is what the fields show: the graph, its options and its costs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { act, download, drop, fill, page, press, shows, states, visit } from "./browser.js";

const TRIANGLE = "a b\nb c\nc a\n";
const COSTS = "vertex,cost\n1,1\n2,7.5\n3,1.25\n";
const CHEAPEST = "2 guards at a cost of 2.25, proved optimal";

const choose = (selector, name, text) => page.setInputFiles(selector, { name, mimeType: "text/plain", buffer: Buffer.from(text) });
const valueOf = (selector) => page.inputValue(selector);

async function assertNoResult(status) {
  await states(status);
  assert.ok(await page.getByRole("button", { name: "JSON report" }).isDisabled());
  assert.ok(!page.url().includes("graph="));
}

async function visitPath() {
  await visit("?graph=path:3&problem=domination");
  await states("1 guard, proved optimal");
}

test("Solve answers for the pasted graph, and each edit withdraws the result", async () => {
  await visit("?graph=path:7");
  await states("3 guards, proved optimal");
  await fill("#text", TRIANGLE);
  await assertNoResult("The graph has changed");
  assert.equal(await valueOf("#graph"), "");
  await press("Solve");
  await states("1 guard, proved optimal");
  await shows("#title", "pasted text: 3 vertices, 3 edges");

  await fill("#text", `${TRIANGLE}x y\n`);
  await page.selectOption("#problem", "total");
  await states("4 guards, proved optimal");

  await fill("#graph", "path:2");
  await assertNoResult("The graph has changed");
  assert.equal(await valueOf("#text"), "");
  await press("Solve");
  await states("2 guards, proved optimal");

  await fill("#graph", "");
  await press("Solve");
  await assertNoResult("No result");
  await shows("[role=alert]", "no graph");
});

test("an edit ends a run, whose results would be for the old graph", async () => {
  await visit("?graph=grid:40&limit=");
  await states("Solving:");
  await fill("#text", "p ds 3 5\n1 2\n");
  await assertNoResult("The graph has changed");
  assert.ok(await page.getByRole("button", { name: "Stop" }).isDisabled());
  await press("Solve");
  await assertNoResult("No result");
});

test("options stay with their file until the user asks for them again", async () => {
  await visitPath();
  await fill("#flags", "--skip-lines 1");
  await press("Solve");
  await shows("[role=alert]", "do not apply to path:3");
  await choose("#file", "first.txt", TRIANGLE);
  await shows("#title", "first.txt (--skip-lines 1): 3 vertices, 2 edges");
  await drop("second.txt", TRIANGLE);
  await shows("#title", "second.txt: 3 vertices, 3 edges");
  assert.equal(await valueOf("#flags"), "");
  await shows("#shelf", "--skip-lines 1");
  await press("Use here too");
  await shows("#title", "second.txt (--skip-lines 1): 3 vertices, 2 edges");
  assert.ok(await page.locator("#shelf").isHidden());
});

test("pasted text keeps its options when it is amended, and not when it is replaced", async () => {
  await visitPath();
  await fill("#text", TRIANGLE);
  await fill("#flags", "--skip-lines 1");
  await press("Solve");
  await shows("#title", "3 vertices, 2 edges");
  await page.press("#text", "Control+End");
  await page.keyboard.type("c d");
  await press("Solve");
  await shows("#title", "(--skip-lines 1): 4 vertices, 3 edges");
  await fill("#text", "x y\ny z\n");
  await press("Solve");
  await shows("#title", "pasted text: 3 vertices, 2 edges");
});

test("a table of costs is chosen, dropped or pasted, and constraints outlast it", async () => {
  await visitPath();
  await choose("#cost-file", "<b>.csv", COSTS);
  await states(CHEAPEST);
  await shows("#title", "costs from <b>.csv");
  assert.equal(JSON.parse(await download("JSON report")).cost, 2.25);
  assert.match(await download("SVG"), /at a cost of 2.25, optimal/);
  assert.ok(!page.url().includes("graph="));
  await act("Forbid", "1");
  await states("1 guard at a cost of 7.5, proved optimal");
  await drop("dropped.csv", COSTS.replace("7.5", "9"), "#cost-file");
  await states("1 guard at a cost of 9, proved optimal");
  await fill("#cost-text", "vertex,town,cost\n1,x,1\n2,y,4\n3,z,1\n");
  await assertNoResult("The costs have changed");
  await press("Solve");
  await states("1 guard at a cost of 4, proved optimal");
  await shows("#notes", /pasted table: .*cost/);
  await act("Place", "3");
  await states("2 guards at a cost of 5 by hand: a solution");
  await press("Remove the table");
  await states("1 guard, proved optimal");
  assert.match(page.url(), /graph=path:3&problem=domination&forbid=1$/);
  assert.equal(await page.locator("b").count(), 0);
});

test("a table that fails to read leaves no result, whatever is pressed next", async () => {
  await visitPath();
  await choose("#cost-file", "good.csv", COSTS);
  await states(CHEAPEST);
  await choose("#cost-file", "bad.csv", COSTS.replace("7.5", "-1"));
  for (const next of [() => {}, () => press("Solve"), () => act("Forbid", "1"), () => page.selectOption("#problem", "secure")]) {
    await next();
    await shows("[role=alert]", /^bad.csv: /);
    await assertNoResult("No result");
  }
});

test("costs do not pass to another graph unasked, even one with the same names", async () => {
  await visitPath();
  await choose("#cost-file", "costs.csv", COSTS);
  await states(CHEAPEST);
  await fill("#graph", "cycle:3");
  await press("Solve");
  await states("1 guard, proved optimal");
  assert.equal(await valueOf("#cost-file"), "");
  await shows("#shelf", "the costs in costs.csv");
  await press("Use here too");
  await states("1 guard at a cost of 1, proved optimal");
});

test("the table has options of its own, which follow the reader's advice", async () => {
  await visitPath();
  await fill("#text", "a title\n1 2\n2 3\n");
  await fill("#flags", "--skip-lines 1");
  await fill("#cost-text", "vertex,summer,winter\n1,1,5\n2,7.5,2\n3,1.25,5\n");
  await press("Solve");
  await shows("[role=alert]", /^pasted table: /);
  await fill("#cost-flags", "--cost-columns vertex,summer");
  await page.keyboard.press("Enter");
  await states(CHEAPEST);
  await fill("#cost-text", "1,1\n2,7.5\n");
  await shows("#shelf", "--cost-columns vertex,summer");
  await fill("#cost-flags", "--default-cost 1.25");
  await press("Solve");
  await states(CHEAPEST);
});

test("an option that would do nothing where it stands is refused", async () => {
  await visitPath();
  await fill("#cost-flags", "--two-mode");
  await press("Solve");
  await shows("[role=alert]", "no table of costs");
  await choose("#cost-file", "costs.csv", COSTS);
  await shows("[role=alert]", "--two-mode belongs under “Options for reading”");
  await fill("#text", TRIANGLE);
  await fill("#flags", "--cost-columns 1,2");
  await press("Solve");
  await shows("[role=alert]", "--cost-columns belongs under “Options for the table”");
});
