// Options and costs belong to the input that they were used with. When that is replaced they are
// set aside here, in sight, and only the user brings them back.

import { element, say } from "./elements.js";

/**
 * @typedef {object} Belonging
 * @property {() => string} describe Its name on the shelf, or nothing if its fields are empty.
 * @property {() => () => void} remove Empties its fields, and returns what fills them again.
 */

export class Shelf {
  /** @type {Set<Belonging>} */
  #used = new Set();
  /** @type {Map<Belonging, { name: string, restore: () => void }>} */
  #kept = new Map();

  /** Ties a belonging to the present input, unless it is empty. @param {Belonging} belonging */
  markUsed(belonging) {
    if (belonging.describe()) this.#used.add(belonging);
    else this.#used.delete(belonging);
  }

  /** What was not used yet was meant for the new input, and stays. @param {Belonging[]} belongings */
  setAside(...belongings) {
    for (const belonging of belongings) {
      const name = belonging.describe();
      if (this.#used.delete(belonging) && name) this.#kept.set(belonging, { name, restore: belonging.remove() });
    }
    this.#show();
  }

  /** The user has given another in its place. @param {Belonging} belonging */
  forget(belonging) {
    this.#kept.delete(belonging);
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
