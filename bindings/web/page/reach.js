// The fields of reach: a radius or a budget, and how distances are measured.

import { input } from "./elements.js";
import { typedIn } from "./shelf.js";

/** @import { Belonging, Shelf } from "./shelf.js" */
/** @import { Part } from "./types.js" */

const [radius, budget, length, points] = ["radius", "budget", "length", "points"].map(input);

/** These change how the file is read. @type {Belonging[]} */
export const measures = [
  typedIn(length, "the lengths in "),
  {
    describe: () => (points.checked ? "that these are points" : ""),
    remove() {
      points.checked = false;
      return () => (points.checked = true);
    },
  },
];
export const reaches = [typedIn(radius, "a radius of "), typedIn(budget, "a budget of ")];

export const askedReach = () => ({ radius: radius.value.trim(), budget: budget.value.trim() });

/** As the command's flags, each followed by its value. */
export function measureFlags() {
  const name = length.value.trim();
  return [...(name ? ["--length", name] : []), ...(points.checked ? ["--points", ""] : [])];
}

/**
 * @param {Shelf} shelf
 * @param {(part: Part) => void} changed
 * @param {() => void} submit
 */
export function offerReach(shelf, changed, submit) {
  for (const field of [radius, budget]) {
    field.oninput = () => {
      (field === radius ? budget : radius).value = "";
      shelf.forget(...reaches);
      changed("reach");
    };
  }
  length.oninput = points.oninput = () => {
    shelf.forget(...measures);
    changed("graph");
  };
  radius.onchange = budget.onchange = length.onchange = points.onchange = () => submit();
}
