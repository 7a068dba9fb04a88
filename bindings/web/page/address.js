// The question as a link.

import { input } from "./elements.js";

/** @import { Question } from "./types.js" */

export function clearAddress() {
  history.replaceState(null, "", "?");
}

/**
 * @param {string} graph A family or an example.
 * @param {string[]} names
 * @param {Question} question
 */
export function writeAddress(graph, names, { problem, radius, budget, require, forbid }) {
  const address = new URLSearchParams({ graph, problem });
  if (radius) address.set("radius", radius);
  if (budget) address.set("budget", budget);
  if (input("limit").value !== input("limit").defaultValue) address.set("limit", input("limit").value);
  for (const vertex of require) address.append("require", names[vertex]);
  for (const vertex of forbid) address.append("forbid", names[vertex]);
  history.replaceState(null, "", `?${address}`.replaceAll("%3A", ":").replaceAll("%2C", ","));
}

/**
 * @param {URLSearchParams} address
 * @param {"require" | "forbid"} key
 * @param {string[]} names
 */
export function namedVertices(address, key, names) {
  return address.getAll(key).map((name) => {
    if (!names.includes(name)) throw new Error(`the address names ${name}, which is no vertex`);
    return names.indexOf(name);
  });
}
