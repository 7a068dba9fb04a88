// Drives the page in Chromium: the one that CHROMIUM names, or else the one on the PATH.

import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { after, afterEach, before } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

let server, browser, faults;
export let site, page;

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

export async function visit(query, viewport = { width: 1280, height: 800 }) {
  [page, faults] = [await browser.newPage({ viewport }), []];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().replace("blob:", "").startsWith(site) || faults.push(request.url()));
  await page.goto(site + query);
}

export const shows = (selector, text) => page.locator(selector).first().filter({ hasText: text }).waitFor();
export const states = (text) => shows("[role=status]", text);

export async function drop(name, text, target = "canvas") {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent(target, "drop", { dataTransfer });
}

export async function act(mode, vertex) {
  await page.getByRole("radio", { name: mode }).check();
  await page.getByLabel("Vertex name").fill(vertex);
  await page.keyboard.press("Enter");
}

export async function download(label) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: label }).click()]);
  return readFileSync(await file.path(), "utf8");
}

export const press = (name) => page.getByRole("button", { name, exact: true }).click();

/** Fills a field, which may be folded away. */
export async function fill(selector, text) {
  await page.locator(selector).evaluate((field) => field.closest("details")?.setAttribute("open", ""));
  await page.fill(selector, text);
}

export async function enter(selector, text) {
  await fill(selector, text);
  await page.press(selector, "Enter");
}
