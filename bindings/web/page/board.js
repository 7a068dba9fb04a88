// The picture: its view, the vertex that the keyboard is on, and the step of a guard.
//
// The graph is painted on a hidden canvas. While a large one moves, only that image does.

import { COLOURS, circle, outline, paint, place, radius } from "./paint.js";

/** @import { Marks, Shape, View } from "./types.js" */

/** A graph that takes longer to paint, in milliseconds, is repainted once the view has settled. */
const QUICK_PAINT = 10;
const SETTLING = 150;
const STEP_TIME = 650;
const LARGEST_SCALE = 160;

/** @param {HTMLCanvasElement} canvas */
const penOf = (canvas) => /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

export class Board {
  /** @type {Shape} */
  shape = { names: [], edges: new Uint32Array(), points: new Float64Array(), isFamily: false };
  /** @type {Marks} */
  #marks = { guards: new Uint8Array(), required: new Set(), forbidden: new Set(), culprits: [] };
  /** @type {View} */
  #view = { left: 0, top: 0, scale: 1 };
  /** @type {{ from: number, to: number, began: number } | null} */
  #step = null;
  cursor = -1;

  #canvas;
  #image = document.createElement("canvas");
  /** The view that the image was painted in. */
  #painted = this.#view;
  #isStale = false;
  #paintTime = 0;
  #settling = 0;
  #frame = 0;
  #fittedScale = 1;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.#canvas = canvas;
    new ResizeObserver(() => this.fit()).observe(canvas);
  }

  /** @param {Shape} shape */
  setShape(shape) {
    [this.shape, this.cursor] = [shape, -1];
    this.fit();
  }

  /**
   * @param {Marks} marks
   * @param {[number, number]} [step] A guard that moves, and where to.
   */
  setMarks(marks, step) {
    this.#marks = { ...marks, guards: marks.guards.slice() };
    const isStill = matchMedia("(prefers-reduced-motion)").matches;
    this.#step = step ? { from: step[0], to: step[1], began: isStill ? -Infinity : performance.now() } : null;
    if (step) this.#marks.guards[step[0]]--;
    this.#redraw(true);
  }

  fit() {
    const { width, height } = this.#canvas.getBoundingClientRect();
    const extent = (/** @type {number} */ axis) =>
      this.shape.points.reduce((most, value, at) => (at % 2 === axis ? Math.max(most, value) : most), 0);
    const [across, down] = [extent(0), extent(1)];
    const scale = Math.max(1e-3, Math.min((width - 72) / across, (height - 72) / down, LARGEST_SCALE / 2));
    this.#view = { left: (width - scale * across) / 2, top: (height - scale * down) / 2, scale };
    this.#fittedScale = scale;
    this.#redraw(true);
  }

  /**
   * Zooms about a point of the screen, by default its middle, and then moves the picture.
   * @param {number} factor
   * @param {[number, number]} [about]
   * @param {[number, number]} [by]
   */
  move(factor, about = [this.#canvas.clientWidth / 2, this.#canvas.clientHeight / 2], by = [0, 0]) {
    const old = this.#view;
    const scale = Math.max(this.#fittedScale / 3, Math.min(LARGEST_SCALE, old.scale * factor));
    const shift = (/** @type {number} */ offset, /** @type {number} */ axis) =>
      about[axis] + ((offset - about[axis]) * scale) / old.scale + by[axis];
    this.#view = { left: shift(old.left, 0), top: shift(old.top, 1), scale };
    clearTimeout(this.#settling);
    this.#settling = setTimeout(() => this.#redraw(true), SETTLING);
    this.#redraw(this.#paintTime < QUICK_PAINT);
  }

  /**
   * The vertex with the least finite score, which is given its offset from a point; or -1.
   * @param {[number, number]} from
   * @param {(dx: number, dy: number) => number} score
   */
  #best([x, y], score) {
    let [best, least] = [-1, Infinity];
    for (const vertex of this.shape.names.keys()) {
      const [atX, atY] = place(this.shape, this.#view, vertex);
      const value = score(atX - x, atY - y);
      if (value < least) [best, least] = [vertex, value];
    }
    return best;
  }

  /** @param {[number, number]} point */
  vertexAt(point) {
    const reach = Math.max(16, radius(this.#view) + 4);
    return this.#best(point, (dx, dy) => (Math.hypot(dx, dy) <= reach ? Math.hypot(dx, dy) : Infinity));
  }

  /**
   * The next vertex from the cursor in a direction, or the cursor's own if there is none.
   * @param {[number, number]} direction
   */
  vertexTowards([right, down]) {
    if (this.cursor < 0) return this.#best([0, 0], Math.hypot);
    const next = this.#best(place(this.shape, this.#view, this.cursor), (dx, dy) => {
      const [ahead, aside] = [dx * right + dy * down, Math.abs(dx * down - dy * right)];
      return ahead > 1e-6 ? ahead + 2 * aside : Infinity;
    });
    return next < 0 ? this.cursor : next;
  }

  /** Puts the cursor on a vertex, and brings that into view. @param {number} vertex */
  point(vertex) {
    this.cursor = vertex;
    const [x, y] = place(this.shape, this.#view, vertex);
    const inward = (/** @type {number} */ at, /** @type {number} */ size) => Math.max(24, Math.min(size - 24, at)) - at;
    this.move(1, undefined, [inward(x, this.#canvas.clientWidth) || 0, inward(y, this.#canvas.clientHeight) || 0]);
  }

  /** @param {boolean} repaints */
  #redraw(repaints) {
    this.#isStale ||= repaints;
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      this.#draw();
    });
  }

  #draw() {
    const [frame, pen, view] = [this.#canvas.getBoundingClientRect(), penOf(this.#canvas), this.#view];
    const reset = (/** @type {HTMLCanvasElement} */ canvas) => {
      canvas.width = Math.max(1, Math.round(frame.width * devicePixelRatio));
      canvas.height = Math.max(1, Math.round(frame.height * devicePixelRatio));
      penOf(canvas).scale(devicePixelRatio, devicePixelRatio);
    };
    const [began, repaints] = [performance.now(), this.#isStale];
    if (repaints) {
      reset(this.#image);
      paint(penOf(this.#image), this.shape, this.#marks, view, frame);
      [this.#painted, this.#isStale] = [view, false];
    }
    reset(this.#canvas);
    const zoom = view.scale / this.#painted.scale;
    const [left, top] = [view.left - zoom * this.#painted.left, view.top - zoom * this.#painted.top];
    const stretch = zoom / devicePixelRatio;
    pen.drawImage(this.#image, left, top, stretch * this.#image.width, stretch * this.#image.height);
    if (repaints) this.#paintTime = performance.now() - began;
    const at = (/** @type {number} */ vertex) => place(this.shape, view, vertex);
    const size = radius(view);
    if (this.cursor >= 0) outline(pen, { line: COLOURS.ink, width: 1 }, () => circle(pen, at(this.cursor), size + 4));
    if (!this.#step) return;
    const { from, to, began: stepped } = this.#step;
    const done = Math.min(1, (performance.now() - stepped) / STEP_TIME);
    const [[x, y], [toX, toY], share] = [at(from), at(to), done * done * (3 - 2 * done)];
    /** @type {[number, number]} */
    const here = [x + share * (toX - x), y + share * (toY - y)];
    outline(pen, { line: COLOURS.alarm, width: 3 }, () => {
      const heading = Math.atan2(toY - y, toX - x);
      pen.moveTo(x + size * Math.cos(heading), y + size * Math.sin(heading));
      pen.lineTo(here[0] - size * Math.cos(heading), here[1] - size * Math.sin(heading));
    });
    outline(pen, { line: COLOURS.alarm, width: 3 }, () => circle(pen, at(to), size + 5));
    if (this.#marks.guards[to]) return;
    outline(pen, { fill: COLOURS.guard, line: COLOURS.guard, width: 1 }, () => circle(pen, here, size));
    if (done === 1) this.#marks.guards[to]++;
    this.#redraw(done === 1);
  }
}
