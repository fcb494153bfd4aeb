// The program as the editor holds it, and the changes to its text that the page makes for the user.

/** @import { Edit, RunDocument, SourceFile } from "../protocol.js" */

/**
 * @typedef {object} Draft
 * @property {SourceFile[]} files the main file first
 * @property {Record<string, string>} defines overrides that no line of the source could take
 * @property {string[]} args
 * @property {string} input
 */

const MAIN = /\bmain\s*\([^;{)]*\)\s*\{/;

/** A run's overrides are written into its #define lines, so that the text says what runs. @param {RunDocument} run @returns {Draft} */
export function draftOf({ name = "main.c", source, files = [], defines = {}, args = [], input = "" }) {
  const draft = {
    files: [{ name, text: source }, ...files.map((file) => ({ ...file }))],
    defines: { ...defines },
    args,
    input,
  };
  for (const [macro, value] of Object.entries(defines)) define(draft, macro, value);
  return draft;
}

/** @param {Draft} draft @returns {RunDocument} */
export function documentOf({ files: [main, ...files], defines, args, input }) {
  return {
    name: main.name,
    source: main.text,
    files: files.map((file) => ({ ...file })),
    defines: { ...defines },
    args,
    input,
  };
}

/** @param {Draft} draft @param {RunDocument} run */
export function differs(draft, run) {
  return JSON.stringify(draft) !== JSON.stringify(draftOf(run));
}

/** Gives a macro a new value on its own line, keeping any comment. @param {Draft} draft @param {string} macro @param {string} value */
export function define(draft, macro, value) {
  if (!/^[\p{L}\d_]+$/u.test(macro)) return;
  const line = new RegExp(String.raw`^([ \t]*#[ \t]*define[ \t]+${macro}[ \t]+)\S.*?([ \t]*(?:/[/*].*)?)$`, "gmu");
  for (const file of draft.files) {
    file.text = file.text.replace(line, (_, before, comment) => {
      delete draft.defines[macro];
      return before + value + comment;
    });
  }
}

/** Makes a fix's edits, whose columns count characters. @param {string} text @param {Edit[]} edits */
export function applyEdits(text, edits) {
  const lines = text.split("\n");
  for (const { line, column, length, text: replacement } of edits.toReversed()) {
    const characters = [...(lines[line - 1] ?? "")];
    characters.splice(column - 1, length, replacement);
    lines[line - 1] = characters.join("");
  }
  return lines.join("\n");
}

/**
 * Takes in opened files. One with a main function starts a new program, together with those that came with it or that
 * were opened before it; the others join the program, or replace their namesakes. A litmus test stands alone.
 * @param {Draft} draft
 * @param {SourceFile[]} opened
 */
export function adopt(draft, opened) {
  const litmus = opened.find(({ name }) => name.endsWith(".litmus"));
  if (litmus) {
    draft.files = [litmus];
    return;
  }
  const main = opened.find(({ name, text }) => !name.endsWith(".h") && MAIN.test(text));
  const files = new Map([main ?? draft.files[0], ...draft.files.slice(1), ...opened].map((file) => [file.name, file]));
  draft.files = [...files.values()];
}

/** Changes a file's text. C pasted over a litmus test drops the test's name. @param {SourceFile} file @param {string} text */
export function retype(file, text) {
  file.text = text;
  if (file.name.endsWith(".litmus") && MAIN.test(text)) file.name = "main.c";
}

/** Splits a command line as a shell does, with quotes and nothing else. @param {string} line */
export function splitArguments(line) {
  return [...line.matchAll(/(?:"[^"]*"|'[^']*'|\S)+/g)].map(([word]) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

/** @param {string[]} args */
export function joinArguments(args) {
  return args.map((word) => (/^[^\s"']+$/.test(word) ? word : `"${word.replaceAll('"', `"'"'"`)}"`)).join(" ");
}

/** Whether the program seems to read what it has not been given. @param {Draft} draft */
export function lacksInput(draft) {
  return draft.args.length === 0 && draft.input === "" && wantsInput(draft);
}

/** A guess from the text alone, which only decides what the page offers. @param {Draft} draft */
export function wantsInput({ files }) {
  return files.some(({ text }) => /\b(?:scanf|getchar)\s*\(|\bstdin\b|\bargv\s*\[\s*[1-9]/.test(text));
}
