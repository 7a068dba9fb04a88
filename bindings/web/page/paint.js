// Drawing a graph and its marks on a canvas. Each mark differs in shape, and not only in colour.

/** @import { Marks, Shape, View } from "./types.js" */
/** @typedef {CanvasRenderingContext2D} Pen */

export const COLOURS = { guard: "#1d4e89", edge: "#98a2ad", faint: "#c5ccd4", alarm: "#c2283f", ink: "#1c2430", paper: "#fff" };
/** Names appear once close vertices are this many pixels apart. Until then, a few culprits have them. */
const NAMED_FROM = 34;
const MOST_NAMED = 6;

/** @param {View} view */
export const radius = (view) => Math.max(1.5, Math.min(17, 0.28 * view.scale));

/**
 * @param {Shape} shape
 * @param {View} view
 * @param {number} vertex
 * @returns {[number, number]}
 */
export function place({ points }, { left, top, scale }, vertex) {
  return [left + scale * points[2 * vertex], top + scale * points[2 * vertex + 1]];
}

/**
 * @param {Pen} pen
 * @param {[number, number]} centre
 * @param {number} size
 */
export function circle(pen, [x, y], size) {
  pen.moveTo(x + size, y);
  pen.arc(x, y, size, 0, 2 * Math.PI);
}

/**
 * Fills and strokes what `trace` outlines.
 * @param {Pen} pen
 * @param {{ fill?: string, line: string, width: number, dashes?: number[] }} style
 * @param {() => void} trace
 */
export function outline(pen, { fill, line, width, dashes = [] }, trace) {
  pen.beginPath();
  trace();
  Object.assign(pen, { fillStyle: fill, strokeStyle: line, lineWidth: width });
  pen.setLineDash(dashes);
  if (fill) pen.fill();
  pen.stroke();
}

/**
 * @param {Pen} pen
 * @param {Shape} shape
 * @param {Marks} marks
 * @param {View} view
 * @param {DOMRect} frame
 */
export function paint(pen, shape, marks, view, frame) {
  const size = radius(view);
  const at = (/** @type {number} */ vertex) => place(shape, view, vertex);
  const shown = [...shape.names.keys()].filter((vertex) => {
    const [x, y] = at(vertex);
    return x > -60 && y > -60 && x < frame.width + 60 && y < frame.height + 60;
  });
  paintEdges(pen, shape, view, frame);
  const width = Math.min(1.6, size / 3);
  // Small paths are filled far faster than one with thousands of parts.
  for (const vertex of shown.filter((it) => !marks.guards[it])) {
    const isSite = shape.sites?.has(vertex) ?? true;
    const style = isSite ? { fill: COLOURS.paper, line: COLOURS.guard, width } : { fill: COLOURS.faint, line: COLOURS.faint, width };
    outline(pen, style, () => circle(pen, at(vertex), isSite ? size : 0.7 * size));
  }
  // A town's few guards would be lost among its junctions.
  const isSparse = 10 * marks.guards.filter(Boolean).length < shape.names.length;
  const guardSize = Math.max(size, isSparse ? 4 : 0);
  for (const vertex of shown.filter((it) => marks.guards[it])) {
    outline(pen, { fill: COLOURS.guard, line: COLOURS.guard, width }, () => circle(pen, at(vertex), guardSize));
  }
  outline(pen, { line: COLOURS.guard, width: 2 * width }, () => {
    for (const vertex of shown.filter((it) => marks.guards[it] > 1)) circle(pen, at(vertex), 1.35 * guardSize);
  });
  const reach = Math.max(5, 1.35 * size);
  outline(pen, { line: COLOURS.ink, width: 2 }, () => {
    for (const [x, y] of [...marks.required].map(at)) pen.rect(x - reach, y - reach, 2 * reach, 2 * reach);
    for (const [x, y] of [...marks.forbidden].map(at)) {
      for (const side of [-reach, reach]) {
        pen.moveTo(x - side, y - reach);
        pen.lineTo(x + side, y + reach);
      }
    }
  });
  marks.culprits.forEach((vertex, rank) => {
    const style = { line: COLOURS.alarm, width: rank ? 2 : 3.5, dashes: rank ? [2, 4] : [7, 4] };
    outline(pen, style, () => circle(pen, at(vertex), size + 7));
  });
  const [isClose, drop] = view.scale >= NAMED_FROM ? [true, 9] : [false, 17];
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineWidth: 3, strokeStyle: COLOURS.paper });
  pen.font = `${isClose ? Math.min(13, size + 1) : 12}px system-ui, sans-serif`;
  pen.setLineDash([]);
  for (const vertex of isClose ? shown : marks.culprits.slice(0, MOST_NAMED)) {
    const [[x, y], name] = [at(vertex), shape.names[vertex].slice(0, 40)];
    const fits = isClose && name.length <= 3;
    pen.fillStyle = fits && marks.guards[vertex] ? COLOURS.paper : COLOURS.ink;
    if (!fits) pen.strokeText(name, x, y + size + drop);
    pen.fillText(name, x, fits ? y + 0.5 : y + size + drop);
  }
}

/**
 * @param {Pen} pen
 * @param {Shape} shape
 * @param {View} view
 * @param {DOMRect} frame
 */
function paintEdges(pen, shape, view, frame) {
  const { edges, names, isFamily } = shape;
  pen.globalAlpha = Math.max(0.18, Math.min(1, (8 * names.length) / edges.length));
  for (let end = 0; end < edges.length; end += 2) {
    const [[x, y], [toX, toY]] = [place(shape, view, edges[end]), place(shape, view, edges[end + 1])];
    const isBeside = Math.max(x, toX) < 0 || Math.min(x, toX) > frame.width;
    if (isBeside || Math.max(y, toY) < 0 || Math.min(y, toY) > frame.height) continue;
    // On a board, a long edge along a line of vertices bends so as to pass them.
    const [dx, dy] = [toX - x, toY - y];
    const length = Math.hypot(dx, dy) / view.scale;
    const isInLine = [dx, dy, Math.abs(dx) - Math.abs(dy)].some((offset) => Math.abs(offset) < 1e-6);
    const bend = isFamily && isInLine && length > 1.5 && shape.points[1] === shape.points[3] ? 0.9 / length : 0;
    outline(pen, { line: COLOURS.edge, width: 1 }, () => {
      pen.moveTo(x, y);
      if (bend) pen.quadraticCurveTo(x + dx / 2 + bend * dy, y + dy / 2 - bend * dx, toX, toY);
      else pen.lineTo(toX, toY);
    });
  }
  pen.globalAlpha = 1;
}
