// Mouse, touch and keyboard on the picture.

/** A pointer that travels further, in pixels, drags and does not click. */
const STEADY = 5;
/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** @type {Record<string, number | undefined>} */
const ZOOMS = { "+": 1.4, "=": 1.4, "-": 1 / 1.4 };

/**
 * @param {HTMLCanvasElement} canvas
 * @param {import("./board.js").Board} board
 * @param {{ choose(vertex: number): void, visit(vertex: number): void }} on
 */
export function listen(canvas, board, on) {
  /** @type {Map<number, [number, number]>} */
  const pointers = new Map();
  let travelled = 0;
  /** @type {(event: MouseEvent) => [number, number]} */
  const where = (event) => [event.offsetX, event.offsetY];

  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    travelled = pointers.size ? Infinity : 0;
    pointers.set(event.pointerId, where(event));
  };
  canvas.onpointermove = (event) => {
    const [last, now] = [pointers.get(event.pointerId), where(event)];
    if (!last) return void (canvas.title = board.shape.names[board.vertexAt(now)] ?? "");
    pointers.delete(event.pointerId);
    const [other] = pointers.values();
    pointers.set(event.pointerId, now);
    const apart = (/** @type {number[]} */ a, /** @type {number[]} */ b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    travelled += apart(now, last);
    const share = 1 / pointers.size;
    const pinch = other ? (apart(now, other) + 1) / (apart(last, other) + 1) : 1;
    const middle = other ? [(last[0] + other[0]) / 2, (last[1] + other[1]) / 2] : last;
    board.move(pinch, [middle[0], middle[1]], [share * (now[0] - last[0]), share * (now[1] - last[1])]);
  };
  canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
  canvas.onpointerup = (event) => {
    const isClick = pointers.delete(event.pointerId) && travelled <= STEADY;
    const vertex = isClick ? board.vertexAt(where(event)) : -1;
    if (vertex >= 0) on.choose(vertex);
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    board.move(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), where(event));
  };
  canvas.onkeydown = (event) => {
    const [arrow, zoom] = [ARROWS[event.key], ZOOMS[event.key]];
    if (event.ctrlKey || event.metaKey || event.altKey || !board.shape.names.length) return;
    if (arrow && event.shiftKey) board.move(1, undefined, [-60 * arrow[0], -60 * arrow[1]]);
    else if (arrow) on.visit(board.vertexTowards(arrow));
    else if (zoom) board.move(zoom);
    else if (event.key === "0") board.fit();
    else if (event.key === "Enter" || event.key === " ") on.choose(Math.max(0, board.cursor));
    else return;
    event.preventDefault();
  };
}
