// What the page says of results.

/** @import { Report } from "./types.js" */

/** @type {Record<string, string | undefined>} */
const STOPS = { cancelled: "stopped", "time-limit": "out of time", "memory-limit": "out of memory" };

/**
 * @param {number} count
 * @param {string} one
 * @param {string} [many]
 */
export const counted = (count, one, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;

/** @param {string} text */
export const sentence = (text) => text[0].toUpperCase() + text.slice(1);

/**
 * @param {Report} report
 * @param {boolean} isRunning
 */
export function conclusion(report, isRunning) {
  if (report.status === "infeasible") return `No solution: ${report.reason}`;
  const hasCosts = report.cost !== undefined;
  const set = counted(report.size, "guard") + (hasCosts ? ` at a cost of ${report.cost}` : "");
  if (report.status === "optimal") return `${set}, proved optimal`;
  const bound = hasCosts ? `no set costs less than ${report.cost_lower_bound}` : `at least ${report.lower_bound} are needed`;
  if (isRunning) return `Solving: ${set} so far; ${bound}`;
  return `${set}, not proved (${STOPS[report.stopped ?? ""] ?? "too large"}); ${bound}`;
}
