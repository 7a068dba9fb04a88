/** The user's file or text, with the command's flags for reading, each followed by its value. */
export type Upload = { name: string; bytes: Uint8Array; flags: string[] };

/** What the user may change under a result. */
export type Part = "graph" | "sites" | "costs" | "reach";

/** An upload; or an example, which has no flags; or a family, which has no bytes either. */
export type Source = { name: string; bytes?: Uint8Array; flags?: string[]; sites?: Upload };

/** Vertices are numbers from 0. */
export type Question = {
  problem: string;
  seconds: number | null;
  require: number[];
  forbid: number[];
  /** These two are as typed, and empty for none. */
  radius: string;
  budget: string;
  /** What the budget has given so far: the bound on the radius, and the radius of its plan. */
  interval?: [number, number];
};

/** Sets to start from, and the bound that an earlier run proved for the same question. */
export type Resumption = { starts?: number[][]; bound?: number };

export type Description = {
  names: string[];
  notes: string[];
  /** The two ends of each of the input's own edges in turn. */
  edges: Uint32Array;
  sites: number[] | null;
  hasCoordinates: boolean;
  /** Without lengths or points, a distance counts edges. */
  countsSteps: boolean;
};

/** `report` is the text of the JSON report. `bound` is in guards, or in whole units of cost. */
export type Outcome = { guards: number[]; bound: number; notes: string[]; report: string };

/** The fields of that report which the page shows. */
export type Report = {
  status: "optimal" | "feasible" | "infeasible";
  size: number;
  lower_bound: number | null;
  cost?: number;
  cost_lower_bound?: number;
  radius?: number;
  radius_lower_bound?: number;
  stopped?: string;
  reason?: string;
  seconds: number;
};

/** Why a set is no solution, if it is none, and the vertices at fault. */
export type Verdict = { reason: string | null; culprits: number[]; cost: string | null };

/** Who meets an attack, or why nobody does. With neither, the vertex holds a guard. */
export type Answer = { reason: string | null; culprits: number[]; guard: number | null; distance: number | null };

/** What a worker does. `load` comes first. `price` sets or drops the table of costs, and returns its notes. */
export type Calls = {
  load(source: Source): Description;
  price(table: Upload | null): string[];
  positions(): Float64Array;
  solve(question: Question & Resumption): Outcome;
  judge(question: Question, guards: number[]): Verdict;
  attack(question: Question, guards: number[], vertex: number): Answer;
  write(format: string, question: Question, guards: number[], status: string): Uint8Array;
};

/** The graph as it is drawn. `points` holds the x and y of each vertex in turn. */
export type Shape = { names: string[]; edges: Uint32Array; points: Float64Array; isFamily: boolean; sites?: Set<number> };

/** What stands on the vertices. `guards` counts them for each vertex. */
export type Marks = { guards: Uint8Array; required: Set<number>; forbidden: Set<number>; culprits: number[] };

/** The point (x, y) of a shape is at (left + scale x, top + scale y) on the screen. */
export type View = { left: number; top: number; scale: number };
