// Colours C for the read-only listings, which must work without the editor's bundle.

/** @typedef {{text: string, kind: string}} Token */
/** @typedef {{indent: number, tokens: Token[]}} Line its indent is in characters */

const KEYWORDS = new Set(
  `_Atomic _Bool _Thread_local asm auto bool break case char const continue default do double else enum extern false
  float for goto if inline int long register return short signed sizeof static struct switch true typedef union unsigned
  void volatile while NULL`.split(/\s+/),
);

const TOKEN =
  /(?<comment>\/\/.*|\/\*[\s\S]*?(?:\*\/|$(?![\s\S])))|(?<string>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|(?<keyword>^[ \t]*#[ \t]*\w+)|(?<number>\b\d[\w.]*)|(?<word>[\p{L}_][\p{L}\d_]*)/gmu;

/**
 * Splits a source into lines of tokens.
 * @param {string} source
 * @returns {Line[]}
 */
export function highlight(source) {
  /** @type {Token[][]} */
  const lines = [[]];
  /** @param {string} text @param {string} kind */
  const add = (text, kind) => {
    for (const [index, part] of text.split("\n").entries()) {
      if (index > 0) lines.push([]);
      if (part) lines[lines.length - 1].push({ text: part, kind });
    }
  };
  let from = 0;
  for (const match of source.matchAll(TOKEN)) {
    add(source.slice(from, match.index), "");
    from = match.index + match[0].length;
    add(match[0], kindOf(match, source[from]));
  }
  add(source.slice(from), "");
  if (lines.length > 1 && lines[lines.length - 1].length === 0) lines.pop();
  return narrow(lines.map(takeIndent));
}

/** @param {Token[]} tokens @returns {Line} */
function takeIndent([first, ...rest]) {
  if (!first) return { indent: 0, tokens: [] };
  const text = first.text.trimStart();
  const indent = first.text.slice(0, first.text.length - text.length).replaceAll("\t", "    ").length;
  return { indent, tokens: [{ ...first, text }, ...rest] };
}

/** The column is narrow, so a program that indents by four is shown indented by two. @param {Line[]} lines */
function narrow(lines) {
  const indented = lines.filter(({ indent }) => indent > 0);
  const wide = indented.filter(({ indent }) => indent === 2).length < indented.length / 10;
  return wide ? lines.map(({ indent, tokens }) => ({ indent: indent / 2, tokens })) : lines;
}

/** @param {RegExpMatchArray} match @param {string | undefined} next the character after it */
function kindOf(match, next) {
  const [group] = Object.entries(match.groups ?? {}).find(([, text]) => text !== undefined) ?? [""];
  if (group !== "word") return group;
  if (KEYWORDS.has(match[0]) || match[0].endsWith("_t")) return "keyword";
  return next === "(" ? "call" : "";
}
