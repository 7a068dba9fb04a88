// Where graphs come from: the address, the list, a file, a drop, or pasted text.

import { button, element, input } from "./elements.js";

/** @import { Source } from "./types.js" */

const picker = element("example", HTMLSelectElement);

/** A family, or an example network. @param {string} name @returns {Promise<Source>} */
export async function named(name) {
  input("graph").value = picker.value = name;
  if (!picker.value || name.includes(":")) return { name };
  const response = await fetch(new URL(`examples/${name}.txt`, import.meta.url));
  if (!response.ok) throw new Error(`the example ${name} is missing from this site`);
  return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
}

/** The reading options as typed, in pairs of a flag and its value. */
function flags() {
  const options = input("flags").value.trim().split(/\s+(?=--)/).filter(Boolean);
  return options.flatMap((option) => {
    const [, flag, value] = option.match(/^([^\s=]*)[\s=]?\s*(.*)$/s) ?? [];
    return [flag, value.replace(/^(["'])(.*)\1$/s, "$2")];
  });
}

/** @param {(source: Promise<Source>) => void} open */
export function offerSources(open) {
  /** @type {File | undefined} */
  let last;
  const read = (/** @type {File | undefined} */ file) => {
    if (!file) return;
    [last, input("graph").value, picker.value] = [file, "", ""];
    open(file.arrayBuffer().then((bytes) => ({ name: file.name, bytes: new Uint8Array(bytes), flags: flags() })));
  };
  const pick = (/** @type {string} */ name) => {
    last = undefined;
    if (name) open(named(name));
  };
  picker.onchange = () => pick(picker.value);
  input("graph").onchange = () => pick(input("graph").value.trim());
  input("file").onchange = () => {
    read(input("file").files?.[0]);
    input("file").value = "";
  };
  input("flags").onchange = () => read(last);
  button("read").onclick = () => read(new File([element("text", HTMLTextAreaElement).value], "pasted text"));
  document.ondragover = (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  };
  document.ondrop = (event) => {
    if (event.dataTransfer?.files.length) event.preventDefault();
    read(event.dataTransfer?.files[0]);
  };
}
