// A radius, a budget, lengths, points and sites on the page, and the map and files of a plan.

import assert from "node:assert/strict";
import { test } from "node:test";
import { act, download, drop, enter, fill, page, press, shows, site, states, visit } from "./browser.js";
import { secdom } from "./library.js";

const ROAD = "from,to,metres\nA,B,120\nB,C,80\nC,D,150\n";
const TAG = "<img src=x onerror=alert(1)>";
const MASTS = `name,x,y\n${TAG},0,0\nmid,30,40\nfar,60,80\n`;
const street = (...coordinates) => ({ type: "Feature", properties: {}, geometry: { type: "LineString", coordinates } });
// At this latitude, each is some 1112 m long.
const CORNER = JSON.stringify({ type: "FeatureCollection", features: [street([10, 60], [10.02, 60]), street([10, 60], [10, 60.01])] });

const drawnMap = () => page.waitForFunction(() => document.querySelector("#map img")?.naturalWidth > 0);

async function visitWith(name, text) {
  await visit("?graph=path:2&problem=domination");
  await states("proved optimal");
  await drop(name, text);
}

test("a family's radius and budget are in the link, and each replaces the other", async () => {
  await visit("?graph=path:9&problem=domination&radius=2");
  await states("2 guards within 2, proved optimal");
  await shows("#title", "8 edges; radius 2; distance counts edges");
  await drawnMap();
  assert.ok(await page.getByRole("button", { name: "GeoJSON plan" }).isDisabled());
  await fill("#budget", "1");
  await states("The reach has changed");
  assert.equal(await page.locator("#map img").count(), 0);
  await press("Solve");
  await states("1 guard within 4, proved the least radius");
  assert.match(await download("SVG"), /least radius for the budget/);
  await act("Forbid", "5");
  await states("1 guard within 5, proved the least radius");
  assert.equal(page.url(), `${site}?graph=path:9&problem=domination&budget=1&forbid=5`);
  await page.reload();
  await states("1 guard within 5,");
  await enter("#budget", "");
  await states("4 guards, proved optimal");
  assert.ok(await page.locator("#map").isHidden());
});

test("lengths need a radius, and neither passes to another file unasked", async () => {
  await visitWith("road.csv", ROAD);
  await enter("#length", "metres");
  await shows("[role=alert]", "need a radius or a budget");
  await enter("#radius", "200");
  await states("1 guard within 200, proved optimal");
  const native = ["solve", "-", "--problem", "domination", "--length", "metres", "--radius", "200", "--format", "vertices"];
  assert.equal(await download("CSV of vertices"), secdom(native, ROAD));
  await drop("other.csv", ROAD);
  await states("2 guards, proved optimal");
  await shows("#shelf", "the lengths in metres; a radius of 200");
  await press("Use here too");
  await states("1 guard within 200, proved optimal");
});

test("attacks and guards by hand are judged within the radius, given or found", async () => {
  await visitWith("road.csv", ROAD);
  await fill("#length", "metres");
  await enter("#budget", "1");
  await states("1 guard within 200, proved the least radius");
  await act("Attack", "A");
  await shows("#event", "The guard at C watches A, at a distance of 200");
  await act("Place", "B");
  await states("2 guards within 200 by hand: a solution, and over the budget");
  await act("Attack", "A");
  await shows("#event", "The guard at B watches A, at a distance of 120");
  await act("Place", "C");
  await states("1 guard within 200 by hand: not a solution");
  await enter("#radius", "230");
  await states("proved optimal");
  await press("Clear");
  await act("Place", "B");
  await states("1 guard within 230 by hand: a solution");
});

test("points go from a table to a map and GeoJSON, and their names stay text", async () => {
  await visitWith("masts.csv", MASTS);
  await page.check("#points");
  await shows("[role=alert]", "need a radius or a budget");
  await enter("#radius", "50");
  await states("1 guard within 50, proved optimal");
  await drawnMap();
  const [first] = JSON.parse(await download("GeoJSON plan")).features;
  assert.deepEqual(first.properties, { vertex: TAG, guards: 0, x: 0, y: 0, defender: "mid", distance: 50 });
  assert.equal(await page.locator("img").count(), 1);
  await page.selectOption("#example", "karate");
  await shows("#shelf", "that these are points; a radius of 50");
});

test("on a phone's width, a GeoJSON of streets has a map, and north is up on the board", async () => {
  await visit("?graph=path:2&problem=domination", { width: 360, height: 740 });
  await drop("corner.geojson", CORNER);
  await drawnMap();
  await enter("#radius", "1200");
  await states("1 guard within 1200, proved optimal");
  await drawnMap();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  const north = JSON.parse(await download("GeoJSON plan")).features.find((it) => it.properties.y > 60);
  await page.locator("canvas").press("ArrowUp");
  await shows("#event", `Vertex ${north.properties.vertex}:`);
});

test("a reach that cannot be answered is an error, after which the page goes on", async () => {
  await visit("?graph=path:3&problem=domination&radius=1&budget=2");
  await shows("[role=alert]", "not both");
  await page.goto(`${site}?graph=grid:150&problem=domination&radius=300`);
  await shows("[role=alert]", "passes the limit of 50000000 edges");
  await enter("#graph", "path:3");
  await states("1 guard, proved optimal");
  for (const [field, text, error] of [
    ["#radius", "1,5", "“1,5” is not a number"],
    ["#radius", "-1", "not between 0"],
    ["#length", "metres", "no lengths or points in path:3"],
  ]) {
    await enter(field, text);
    await shows("[role=alert]", error);
    await states("No result");
  }
  await fill("#length", "");
  await enter("#budget", "0");
  await states("No solution: the budget is too small");
  await act("Place", "1");
  await shows("[role=alert]", "no radius to judge guards by");
  await fill("#text", ROAD);
  await enter("#flags", "--length metres");
  await shows("[role=alert]", "under “Reach”");
});

test("a stopped search for a radius keeps its plan and bound, and Solve does not lose them", async () => {
  await visit("?graph=grid:40&budget=215&limit=");
  await states(/Solving: \d+ guards within \d+ so far; no radius below \d+ suffices/);
  await press("Stop");
  await states("not proved (stopped)");
  await drawnMap();
  const report = await download("JSON report");
  const stopped = JSON.parse(report);
  assert.match(secdom(["verify", "grid:40", "--radius", String(stopped.radius), "--solution", "-"], report), /: valid/);
  await enter("#limit", "0");
  await states("not proved (out of time)");
  const resumed = JSON.parse(await download("JSON report"));
  assert.ok(resumed.size <= 215 && resumed.radius <= stopped.radius && resumed.radius_lower_bound >= stopped.radius_lower_bound);
});

test("only sites hold guards or need costs, and they stay with their graph", async () => {
  await visit("?graph=path:5&problem=domination&radius=2&require=1");
  await states("2 guards within 2");
  await drop("costs.csv", "vertex,cost\n1,1\n4,7\n5,2\n", "#cost-file");
  await shows("[role=alert]", "--sites");
  await drop("<b>.txt", "1\n9\n", "#site-file");
  await shows("[role=alert]", /^<b>.txt: .*9/);
  await fill("#site-text", "1\n4\n5\n");
  await states("The sites have changed");
  await press("Read the list");
  await states("2 guards at a cost of 3 within 2, proved optimal");
  await shows("#title", "3 sites from pasted list; costs from costs.csv; 1 required");
  await enter("#budget", "2");
  await states("1 guard at a cost of 1 within 4, proved the least radius");
  await press("Remove the table");
  await states("2 guards within 1, proved the least radius");
  assert.ok(!page.url().includes("graph="));
  await act("Place", "3");
  await shows("#event", "The forbidden vertex 3 has a guard");
  await enter("#graph", "cycle:5");
  await shows("#shelf", "the sites in the pasted list");
  await states("2 guards, proved optimal");
});
