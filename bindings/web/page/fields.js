// The fields that give one file: a chooser, and a box to paste in.

import { element, input } from "./elements.js";

/** @import { Upload } from "./types.js" */

/** The flags that have fields of their own, with the headings of those. @type {Record<string, string | undefined>} */
const SECTIONS = { "--radius": "Reach", "--budget": "Reach", "--length": "Reach", "--points": "Reach", "--sites": "Sites" };

export class FileFields {
  /**
   * @param {string} prefix Starts the ids of the two fields.
   * @param {string} pastedName What to call pasted text.
   */
  constructor(prefix, pastedName) {
    this.chooser = input(`${prefix}file`);
    this.box = element(`${prefix}text`, HTMLTextAreaElement);
    this.pastedName = pastedName;
  }

  get file() {
    return this.chooser.files?.[0];
  }

  get isEmpty() {
    return !this.file && !this.box.value.trim();
  }

  /** Shows a file or a text, or neither, in place of what was there. @param {File | string} [content] */
  hold(content) {
    const transfer = new DataTransfer();
    // A copy has no path, so that choosing the same file again, once mended, is still a change.
    if (content instanceof File) transfer.items.add(new File([content], content.name));
    this.chooser.files = transfer.files;
    this.box.value = typeof content === "string" ? content : "";
  }

  /**
   * @param {object} listeners
   * @param {(file: File | undefined) => void} listeners.chosen
   * @param {(isNew: boolean) => void} listeners.typed The text is new unless some of the old one stays.
   */
  listen({ chosen, typed }) {
    const { box } = this;
    let keepsSome = false;
    box.onbeforeinput = () => {
      keepsSome = Boolean((box.value.slice(0, box.selectionStart) + box.value.slice(box.selectionEnd)).trim());
    };
    box.oninput = () => {
      this.chooser.value = "";
      typed(!keepsSome);
      keepsSome = false;
    };
    this.chooser.onchange = () => chosen(this.file);
  }

  /**
   * @param {string} [options] As typed.
   * @returns {Promise<Upload>}
   */
  async read(options = "") {
    const [file, flags] = [this.file ?? new File([this.box.value], this.pastedName), split(options)];
    const bytes = await file.arrayBuffer().catch(() => {
      throw new Error(`the file ${file.name} has changed or cannot be read; choose it again`);
    });
    return { name: file.name, bytes: new Uint8Array(bytes), flags };
  }
}

/** Options as typed, in pairs of a flag and its value. @param {string} text */
function split(text) {
  const options = text.trim().split(/\s+(?=--)/).filter(Boolean);
  return options.flatMap((option) => {
    const [, flag, value] = option.match(/^([^\s=]*)[\s=]?\s*(.*)$/s) ?? [];
    if (Object.hasOwn(SECTIONS, flag)) throw new Error(`${flag} has a field of its own, under “${SECTIONS[flag]}”`);
    return [flag, value.replace(/^(["'])(.*)\1$/s, "$2")];
  });
}
