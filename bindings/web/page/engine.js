// One worker, as the page sees it. A busy worker reads no messages, so to stop it is to end it.

/** @typedef {import("./types.js").Calls} Calls */

// A browser keeps the optimised code of a streamed module, but some servers give it the wrong type.
const download = () => fetch(new URL("wasm/secdom_bg.wasm", import.meta.url));
const compiled = WebAssembly.compileStreaming(download()).catch(async () =>
  WebAssembly.compile(await (await download()).arrayBuffer()),
);

export class Engine {
  #worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  #ready = compiled.then((module) => this.#worker.postMessage({ module }));
  /** @type {{ resolve: (result: any) => void, reject: (error: Error) => void }[]} */
  #waiting = [];

  /** @param {(outcome: import("./types.js").Outcome) => void} [hear] Gets each better set of a solve. */
  constructor(hear) {
    this.#worker.onmessage = ({ data }) => {
      if (data.interim) hear?.(data.interim);
      else if ("error" in data) this.#waiting.shift()?.reject(new Error(data.error));
      else this.#waiting.shift()?.resolve(data.result);
    };
    this.#worker.onerror = () => this.#waiting.shift()?.reject(new Error("the solver did not start"));
  }

  /**
   * @template {keyof Calls} Name
   * @param {Name} name
   * @param {Parameters<Calls[Name]>} values
   * @returns {Promise<ReturnType<Calls[Name]>>}
   */
  async call(name, ...values) {
    await this.#ready;
    this.#worker.postMessage({ name, values });
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  /** No call of it settles after this, so nothing stale reaches the page. */
  end() {
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
  }
}
