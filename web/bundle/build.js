// Bundles the editor and the fonts into web/static/bundle, with their licences. Run it from the repository's root.

import { readFile, rm, writeFile } from "node:fs/promises";
import { build } from "esbuild";

const outdir = "web/static/bundle";

await rm(outdir, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["web/bundle/codemirror.js", "web/bundle/fonts.css"],
  outdir,
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  loader: { ".woff2": "file" },
  metafile: true,
});

const packages = new Set(
  Object.keys(metafile.inputs).flatMap((path) => path.match(/node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []),
);
let notices = "";
for (const directory of [...packages].sort()) {
  notices += `==== ${directory.replace("node_modules/", "")} ====\n\n${await readFile(`${directory}/LICENSE`, "utf8")}\n`;
}
await writeFile(`${outdir}/licences.txt`, notices);
