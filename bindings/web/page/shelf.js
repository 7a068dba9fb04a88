// Options, reach, sites and costs belong to the input that they were used with. When that is
// replaced they are set aside here, in sight, and only the user brings them back.

import { element, say } from "./elements.js";

/**
 * @typedef {object} Belonging
 * @property {() => string} describe Its name on the shelf, or nothing if its fields are empty.
 * @property {() => () => void} remove Empties its fields, and returns what fills them again.
 */

/**
 * @param {HTMLInputElement} field
 * @param {string} [label] Goes before its text on the shelf.
 * @returns {Belonging}
 */
export const typedIn = (field, label = "") => ({
  describe: () => field.value.trim() && label + field.value.trim(),
  remove() {
    const { value } = field;
    field.value = "";
    return () => (field.value = value);
  },
});

/**
 * @param {import("./fields.js").FileFields} fields
 * @param {string} label
 * @returns {Belonging}
 */
export const heldIn = (fields, label) => ({
  describe: () => (fields.isEmpty ? "" : label + (fields.file?.name ?? `the ${fields.pastedName}`)),
  remove() {
    const content = fields.file ?? fields.box.value;
    fields.hold();
    return () => fields.hold(content);
  },
});

export class Shelf {
  /** @type {Set<Belonging>} */
  #used = new Set();
  /** @type {Map<Belonging, { name: string, restore: () => void }>} */
  #kept = new Map();

  /** Ties those that are not empty to the present input. @param {Belonging[]} belongings */
  markUsed(...belongings) {
    for (const belonging of belongings) {
      if (belonging.describe()) this.#used.add(belonging);
      else this.#used.delete(belonging);
    }
  }

  /** What was not used yet was meant for the new input, and stays. @param {Belonging[]} belongings */
  setAside(...belongings) {
    for (const belonging of belongings) {
      const name = belonging.describe();
      if (this.#used.delete(belonging) && name) this.#kept.set(belonging, { name, restore: belonging.remove() });
    }
    this.#show();
  }

  /** The user has given another in their place. @param {Belonging[]} belongings */
  forget(...belongings) {
    for (const belonging of belongings) this.#kept.delete(belonging);
    this.#show();
  }

  /** Returns what it has put back. */
  putBack() {
    const belongings = [...this.#kept.keys()];
    for (const { restore } of this.#kept.values()) restore();
    this.#kept.clear();
    this.#show();
    return belongings;
  }

  #show() {
    const names = [...this.#kept.values()].map(({ name }) => name);
    element("shelf", HTMLElement).hidden = !names.length;
    say("shelved", names.length ? `Set aside with the earlier input, and not in use: ${names.join("; ")}.` : "");
  }
}
