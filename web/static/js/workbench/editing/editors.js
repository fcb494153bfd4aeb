// An editor for each of a program's files, so that each has its own caret, and Undo never brings in another's text.

import { createEditor } from "../../editor/editor.js";

/** @import { Editor, Options } from "../../editor/editor.js" */
/** @import { SourceFile } from "../protocol.js" */

/**
 * @param {HTMLElement} host
 * @param {Options} options
 * @returns {(files: SourceFile[], index: number) => Editor} shows one of the files, and gives its editor
 */
export function fileEditors(host, options) {
  /** By the file's name, or by "" for the main file, whose name can change. @type {Map<string, Editor>} */
  const editors = new Map();
  return (files, index) => {
    const names = ["", ...files.slice(1).map(({ name }) => name)];
    for (const name of editors.keys()) if (!names.includes(name)) editors.delete(name);
    const { text } = files[index];
    const editor = editors.get(names[index]) ?? createEditor(host, { ...options, text });
    editors.set(names[index], editor);
    if (!editor.element.isConnected) host.replaceChildren(editor.element);
    editor.setText(text);
    return editor;
  };
}
