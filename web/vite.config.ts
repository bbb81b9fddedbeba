import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { defineConfig, transformWithOxc } from "vite";
import type { Plugin } from "vite";

const source = (path: string) => readFileSync(new URL(path, import.meta.url));
const { version } = JSON.parse(source("node_modules/z3-solver/package.json").toString()) as {
  version: string;
};
const solverFolder = `z3-${version}`;

/** Z3 cannot be bundled, so it is copied. Then the service worker gets the list of all files. */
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
