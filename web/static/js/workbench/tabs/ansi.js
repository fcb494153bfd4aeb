// Reads the ANSI escapes in a program's output. Colours and weights become class names from a fixed set; every
// other escape and control character is dropped.

/** @typedef {{colour?: number, background?: number, bold?: boolean, italic?: boolean, underline?: boolean}} Pen */

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: control characters are what these look for
const ESCAPE = /\x1b(?:\[([0-?]*)[ -/]*([@-~])|\][^\x07\x1b\n]*(?:\x07|\x1b\\)|[ -/]*[0-Z\\^-~])/g;
const UNFINISHED = /\x1b(?:\[[0-?]{0,32})?$/;
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f]/g;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: see above

/** @type {Record<number, Pen>} */
const SIMPLE = {
  1: { bold: true },
  3: { italic: true },
  4: { underline: true },
  22: { bold: false },
  23: { italic: false },
  24: { underline: false },
  39: { colour: undefined },
  49: { background: undefined },
};

export class AnsiReader {
  /** @type {Pen} */
  #pen = {};
  #unfinished = "";

  /**
   * Reads the next piece of output. The pen, and an escape cut in two, carry over to the next piece.
   * @param {string} piece
   * @returns {{text: string, classes: string}[]}
   */
  read(piece) {
    const whole = this.#unfinished + piece;
    this.#unfinished = UNFINISHED.exec(whole)?.[0] ?? "";
    const text = whole.slice(0, whole.length - this.#unfinished.length);
    const runs = [];
    let from = 0;
    for (const match of text.matchAll(ESCAPE)) {
      runs.push(this.#run(text.slice(from, match.index)));
      if (match[2] === "m") this.#restyle(match[1].split(";").map(Number));
      from = match.index + match[0].length;
    }
    runs.push(this.#run(text.slice(from)));
    return runs.filter((run) => run.text !== "");
  }

  /** @param {string} text */
  #run(text) {
    const { colour, background, bold, italic, underline } = this.#pen;
    const classes = [
      colour !== undefined && `ansi-${colour}`,
      background !== undefined && `ansi-on-${background}`,
      bold && "ansi-bold",
      italic && "ansi-italic",
      underline && "ansi-underline",
    ];
    return { text: text.replace(CONTROL, ""), classes: classes.filter(Boolean).join(" ") };
  }

  /** @param {number[]} codes */
  #restyle(codes) {
    for (let code = codes.shift(); code !== undefined; code = codes.shift()) {
      const [tens, unit] = [Math.floor(code / 10), code % 10];
      if (code === 0) this.#pen = {};
      else if (code in SIMPLE) Object.assign(this.#pen, SIMPLE[code]);
      else if (code === 38) this.#pen.colour = extendedColour(codes);
      else if (code === 48) this.#pen.background = extendedColour(codes);
      else if ((tens === 3 || tens === 9) && unit < 8) this.#pen.colour = unit;
      else if ((tens === 4 || tens === 10) && unit < 8) this.#pen.background = unit;
    }
  }
}

/**
 * Takes a 256-colour or RGB colour off the codes, and gives the nearest of the eight that stay readable.
 * @param {number[]} codes
 */
function extendedColour(codes) {
  if (codes.shift() === 2) return nearest(codes.splice(0, 3));
  const index = codes.shift() ?? 0;
  if (index < 16) return index % 8;
  if (index > 231) return 7;
  const cube = index - 16;
  return nearest([Math.floor(cube / 36), Math.floor(cube / 6) % 6, cube % 6]);
}

/** @param {number[]} channels red, green and blue */
function nearest(channels) {
  const half = Math.max(...channels) / 2;
  return channels.reduce((colour, level, bit) => (level > half ? colour | (1 << bit) : colour), 0);
}
