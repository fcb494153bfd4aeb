/**
 * Finds an exercise's open regions as internal/grade does, by the numbers of the lines that mark them.
 * @param {Iterable<string>} lines
 * @returns {{begin: number, end: number}[]}
 */
export function openRegions(lines) {
  const regions = [];
  let number = 0;
  let begin = 0;
  for (const line of lines) {
    number++;
    const mark = /^\s*\/\/\s*EDIT-(BEGIN|END)\b/.exec(line)?.[1];
    if (mark === "END" && begin) regions.push({ begin, end: number });
    if (mark) begin = mark === "BEGIN" ? number : 0;
  }
  return regions;
}
