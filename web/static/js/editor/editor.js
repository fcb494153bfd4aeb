// The source editor. It starts as a text area, and becomes CodeMirror if the server was built with the bundle.

import { html } from "../lib/dom.js";
import { url } from "../lib/urls.js";
import { createCodeMirror } from "./codemirror.js";
import { createProblemList } from "./problems.js";
import { createTextArea } from "./textarea.js";

/**
 * @typedef {object} Diagnostic
 * @property {number} line from 1
 * @property {number} column from 1
 * @property {string} message
 * @property {boolean} [warning]
 */

/**
 * @typedef {object} Options
 * @property {string} [text]
 * @property {(text: string) => void} [onChange] called for the user's edits, never for setText
 * @property {(text: string) => void} [onSubmit] called on Ctrl+Enter or Cmd+Enter
 */

/**
 * The part of the editor that holds the text.
 * @typedef {object} Surface
 * @property {HTMLElement} element
 * @property {() => string} getText
 * @property {(text: string) => void} setText
 * @property {(diagnostics: Diagnostic[]) => void} mark
 * @property {() => number} caret
 * @property {(offset?: number) => void} focus moves the caret too, if given an offset
 */

/**
 * @typedef {object} Editor
 * @property {HTMLElement} element
 * @property {() => string} getText
 * @property {(text: string) => void} setText
 * @property {(diagnostics: Diagnostic[]) => void} setDiagnostics
 * @property {(line?: number) => void} focus moves the caret too, if given a line
 * @property {Promise<void>} ready settles when the editor has its final form; it can be used before
 */

/**
 * @param {HTMLElement} host the editor fills its height
 * @param {Options} [options]
 * @returns {Editor}
 */
export function createEditor(host, { text = "", onChange = () => {}, onSubmit = () => {} } = {}) {
  /** @type {Diagnostic[]} */
  let diagnostics = [];
  let surface = createTextArea({ text, onChange, onSubmit });
  const problems = createProblemList((diagnostic) => surface.focus(offsetOf(surface.getText(), diagnostic)));
  const element = html("div", { class: "editor" }, surface.element, problems.element);
  host.replaceChildren(element);

  async function upgrade() {
    if (!("bundle" in document.documentElement.dataset)) return;
    const library = await import(url("/static/bundle/codemirror.js")).catch(() => null);
    if (!library) return;
    const plain = surface;
    const focused = document.activeElement === plain.element;
    surface = createCodeMirror(library, { text: plain.getText(), onChange, onSubmit });
    plain.element.replaceWith(surface.element);
    surface.mark(diagnostics);
    if (focused) surface.focus(plain.caret());
  }

  return {
    element,
    getText: () => surface.getText(),
    setText(next) {
      if (next !== surface.getText()) surface.setText(next);
    },
    setDiagnostics(next) {
      diagnostics = next;
      surface.mark(next);
      problems.show(next);
    },
    focus: (line) => surface.focus(line && offsetOf(surface.getText(), { line, column: Infinity, message: "" })),
    ready: upgrade().finally(() => element.toggleAttribute("data-ready", true)),
  };
}

/**
 * @param {string} text
 * @param {Diagnostic} diagnostic
 * @returns {number}
 */
function offsetOf(text, { line, column }) {
  const lines = text.split("\n").slice(0, Math.max(line, 1));
  const last = lines.pop() ?? "";
  return lines.reduce((sum, earlier) => sum + earlier.length + 1, 0) + Math.min(Math.max(column - 1, 0), last.length);
}
