/** A family, or a file with the command's flags for reading, each followed by its value. */
export type Source = { name: string; bytes?: Uint8Array; flags?: string[] };

/** Vertices are numbers from 0. */
export type Question = { problem: string; seconds: number | null; require: number[]; forbid: number[] };

/** `edges` holds the two ends of each in turn. */
export type Description = { names: string[]; notes: string[]; edges: Uint32Array };

/** `report` is the text of the JSON report. */
export type Outcome = { guards: number[]; notes: string[]; report: string };

/** The fields of that report which the page shows. */
export type Report = {
  status: "optimal" | "feasible" | "infeasible";
  size: number;
  lower_bound: number | null;
  cost?: number;
  cost_lower_bound?: number;
  stopped?: string;
  reason?: string;
  seconds: number;
};

/** Each entry of `plan` is an attacked vertex and the guard that moves there. */
export type Verdict = { reason: string | null; culprits: number[]; plan: [number, number][] };

/** What a worker does. `load` comes first. */
export type Calls = {
  load(source: Source): Description;
  positions(): Float64Array;
  solve(question: Question): Outcome;
  judge(question: Question, guards: number[]): Verdict;
  svg(question: Question, guards: number[], status: string): Uint8Array;
};

/** The graph as it is drawn. `points` holds the x and y of each vertex in turn. */
export type Shape = { names: string[]; edges: Uint32Array; points: Float64Array; isFamily: boolean };

/** What stands on the vertices. `guards` counts them for each vertex. */
export type Marks = { guards: Uint8Array; required: Set<number>; forbidden: Set<number>; culprits: number[] };

/** The point (x, y) of a shape is at (left + scale x, top + scale y) on the screen. */
export type View = { left: number; top: number; scale: number };
