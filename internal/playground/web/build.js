// Bundles src/ into ../site, with the licences of the packages that end up there.
// With --check it writes nothing, and fails if a committed file differs.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { outputFiles, metafile } = await build({
  entryPoints: { page: "src/main.ts", worker: "src/workers/worker.ts", offline: "src/workers/offline.ts" },
  outdir: "../site",
  banner: { js: "// Code generated from internal/playground/web. DO NOT EDIT. Licences: licenses.txt" },
  bundle: true,
  minify: true,
  lineLimit: 500,
  target: "es2022",
  legalComments: "none",
  metafile: true,
  write: false,
});

/** @param {string} name */
function licenceOf(name) {
  const folder = `node_modules/${name}`;
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} has no licence file`);
  return `==== ${name}: ${file} ====\n\n${readFileSync(`${folder}/${file}`, "utf8").replaceAll("\r\n", "\n")}\n`;
}

const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
const packages = new Set(inputs.flatMap((path) => /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
const licences = { path: "../site/licenses.txt", text: [...packages].sort().map(licenceOf).join("") };

for (const { path, text } of [...outputFiles, licences]) {
  if (!process.argv.includes("--check")) {
    writeFileSync(path, text);
  } else if (readFileSync(path, "utf8") !== text) {
    console.error(`${path} is out of date: run "npm run build" and commit the result`);
    process.exitCode = 1;
  }
}
