import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { defineConfig, transformWithOxc } from "vite";
import type { Plugin } from "vite";
import type { Parts } from "./src/core/parts";

const source = (path: string) => readFileSync(new URL(path, import.meta.url));
const { version } = JSON.parse(source("node_modules/z3-solver/package.json").toString()) as {
  version: string;
};
const solverFolder = `z3-${version}`;

function assetNamed(stem: string, assets: string[]): string {
  const asset = assets.find((name) => name.startsWith(`assets/${stem}-`));
  if (asset === undefined) throw new Error(`the build has no ${stem}`);
  return asset;
}

/**
 * Z3 cannot be bundled, so it is copied. Then older tabs get the list of the large parts, and the service worker gets
 * that of all files.
 */
const solverAndOffline: Plugin = {
  name: "solver-and-offline",
  enforce: "post",
  async generateBundle(_, bundle) {
    const solver = ["z3-built.js", "z3-built.wasm"].map((name) => {
      const fileName = `${solverFolder}/${name}`;
      this.emitFile({ type: "asset", fileName, source: source(`node_modules/z3-solver/build/${name}`) });
      return fileName;
    });
    for (const path of ["z3-solver/LICENSE.txt", "katex/LICENSE"]) {
      this.emitFile({ type: "asset", fileName: `licenses/${path}`, source: source(`node_modules/${path}`) });
    }
    const assets = Object.keys(bundle).filter((name) => name.startsWith("assets/"));
    const parts: Parts = {
      graphvizWorker: assetNamed("graphviz-worker", assets),
      solverWorker: assetNamed("solver-worker", assets),
      solverFolder,
    };
    this.emitFile({ type: "asset", fileName: "parts.json", source: JSON.stringify(parts) });
    const isLarge = (name: string) => name.includes("graphviz");
    const site = {
      version: createHash("sha256").update(assets.join()).update(source("index.html")).digest("hex"),
      needed: assets.filter((name) => !isLarge(name)),
      onDemand: [...solver, ...assets.filter(isLarge)],
    };
    const { code } = await transformWithOxc(source("src/offline.ts").toString(), "offline.ts");
    const script = code.replace("__SITE__", JSON.stringify(site)).replace("export {};", "");
    this.emitFile({ type: "asset", fileName: "offline.js", source: script });
  },
};

export default defineConfig({
  base: "./",
  define: { __SOLVER_FOLDER__: JSON.stringify(solverFolder) },
  plugins: [solverAndOffline],
  build: {
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1500,
    reportCompressedSize: false,
    license: { fileName: "licenses/bundled.md" },
  },
});
