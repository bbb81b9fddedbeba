// How the site is built. Vite bundles the page, and the plugin here adds the files that are no part of a bundle.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { defineConfig, transformWithOxc } from "vite";
import type { Plugin } from "vite";
import type { Parts } from "./src/core/parts";

function read(path: string): Buffer {
  return readFileSync(new URL(path, import.meta.url));
}

const solverPackage = JSON.parse(read("node_modules/z3-solver/package.json").toString()) as {
  version: string;
};
const solverFolder = `z3-${solverPackage.version}`;
/** Z3 cannot be bundled, so these are copied as they are. */
const SOLVER_FILES = ["z3-built.js", "z3-built.wasm"];
/** Vite collects the licences of the bundled scripts, but not those of Z3 and of the fonts. */
const LICENCES = ["z3-solver/LICENSE.txt", "katex/LICENSE"];

function assetNamed(stem: string, assets: string[]): string {
  const asset = assets.find((name) => name.startsWith(`assets/${stem}-`));
  if (asset === undefined) throw new Error(`the build has no ${stem}`);
  return asset;
}

/** Tells a tab of an older version where Graphviz and Z3 are; see `src/core/parts.ts`. */
function partsAmong(assets: string[]): Parts {
  return {
    graphvizWorker: assetNamed("graphviz-worker", assets),
    solverWorker: assetNamed("solver-worker", assets),
    solverFolder,
  };
}

/** The script of `src/offline.ts`, with the list of all the files that it is to cache. */
async function serviceWorker(assets: string[]): Promise<string> {
  const isLarge = (name: string) => name.includes("graphviz");
  const site = {
    version: createHash("sha256").update(assets.join()).update(read("index.html")).digest("hex"),
    needed: assets.filter((name) => !isLarge(name)),
    onDemand: [...SOLVER_FILES.map((name) => `${solverFolder}/${name}`), ...assets.filter(isLarge)],
  };
  const { code } = await transformWithOxc(read("src/offline.ts").toString(), "offline.ts");
  // It is loaded as a classic script, which may not export.
  return code.replace("__SITE__", JSON.stringify(site)).replace("export {};", "");
}

const unbundledFiles: Plugin = {
  name: "unbundled-files",
  enforce: "post",
  async generateBundle(_, bundle) {
    const add = (fileName: string, source: string | Buffer) =>
      this.emitFile({ type: "asset", fileName, source });
    for (const name of SOLVER_FILES)
      add(`${solverFolder}/${name}`, read(`node_modules/z3-solver/build/${name}`));
    for (const path of LICENCES) add(`licenses/${path}`, read(`node_modules/${path}`));
    const assets = Object.keys(bundle).filter((name) => name.startsWith("assets/"));
    add("parts.json", JSON.stringify(partsAmong(assets)));
    add("offline.js", await serviceWorker(assets));
  },
};

export default defineConfig({
  base: "./",
  define: { __SOLVER_FOLDER__: JSON.stringify(solverFolder) },
  plugins: [unbundledFiles],
  build: {
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1500,
    reportCompressedSize: false,
    license: { fileName: "licenses/bundled.md" },
  },
});
