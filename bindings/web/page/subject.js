// The graph and the costs as they were read, with the worker that lays them out and checks sets.

import { Engine } from "./engine.js";
import { readGraph, readTable, unfoldOptions } from "./sources.js";

/** @import { Description, Part, Source, Upload } from "./types.js" */

/**
 * Says which file an error is about.
 * @param {Part} part
 * @param {Source} source
 * @returns {(error: Error) => never}
 */
const blame = (part, source) => (error) => {
  if (source.sites && error.message.startsWith("--sites:")) throw new ReadFailure(source.sites.name + error.message.slice("--sites".length));
  if (source.flags && error.message.includes("--")) unfoldOptions(part);
  throw source.bytes ? new ReadFailure(`${source.name}: ${error.message}`) : error;
};

/** Its message starts with a file's name, whose spelling must stay. */
export class ReadFailure extends Error {}

export class Subject {
  /** Null until the graph's fields, as they now stand, have been read. */
  graph = /** @type {(Description & { source: Source, engine: Engine }) | null} */ (null);
  /** Likewise for the fields of the costs, which may be empty. */
  costs = /** @type {{ table: Upload | null, notes: string[] } | null} */ (null);
  #engine = /** @type {Engine | null} */ (null);
  #reading = /** @type {symbol | null} */ (null);

  get isReading() {
    return Boolean(this.#reading);
  }

  get notes() {
    const { table, notes = [] } = this.costs ?? {};
    return [...(this.graph?.notes ?? []), ...notes.map((note) => `${table?.name}: ${note}`)];
  }

  /** Whether a link can name it all. */
  get isPublic() {
    return Boolean(this.graph && !this.graph.source.flags && !this.graph.sites && this.costs && !this.costs.table);
  }

  /** Sites are read with the graph, and costs go with that. @param {Part} part */
  forget(part) {
    if (part === "reach") return;
    if (part !== "costs") this.graph = null;
    if (!this.graph) this.#engine?.end();
    else if (this.costs || this.#reading) this.graph.engine.call("price", null);
    this.costs = this.#reading = null;
  }

  /** Reads what is unread. It never settles if the fields change meanwhile. */
  async read() {
    const reading = (this.#reading = Symbol());
    /** @type {<Result>(step: Promise<Result>) => Promise<Result>} */
    const unlessOvertaken = (step) => step.finally(() => this.#reading === reading || new Promise(() => {}));
    try {
      const [source, table] = await unlessOvertaken(Promise.all([this.graph?.source ?? readGraph(), readTable()]));
      if (!this.graph) {
        this.#engine?.end();
        const engine = (this.#engine = new Engine());
        const described = await unlessOvertaken(engine.call("load", source).catch(blame("graph", source)));
        // The site's own examples leave no doubt.
        this.graph = { ...described, notes: source.flags || source.sites ? described.notes : [], source, engine };
      }
      const notes = table ? await unlessOvertaken(this.graph.engine.call("price", table).catch(blame("costs", table))) : [];
      this.costs = { table, notes };
    } finally {
      this.#reading = null;
    }
  }
}
