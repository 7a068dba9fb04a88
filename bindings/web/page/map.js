// The library's map of a result. As an image, nothing in it can run or reach the page.

import { element } from "./elements.js";

const image = Object.assign(new Image(), { alt: "A map of the guards, and of who defends what" });
let shown = /** @type {object | null} */ (null);

/**
 * @param {boolean} isWanted Whether the page keeps room for a map.
 * @param {object | null} result The map is drawn once for each.
 * @param {() => Promise<Uint8Array | void>} draw
 */
export async function showMap(isWanted, result, draw) {
  const [frame, wanted] = [element("map", HTMLElement), isWanted ? result : null];
  frame.hidden = !isWanted;
  if (wanted === shown) return;
  shown = wanted;
  image.remove();
  const svg = wanted && (await draw());
  if (!svg || wanted !== shown) return;
  URL.revokeObjectURL(image.src);
  image.src = URL.createObjectURL(new Blob([/** @type {BlobPart} */ (svg)], { type: "image/svg+xml" }));
  frame.append(image);
}
