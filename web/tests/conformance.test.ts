// `cargo test` checks the program against what the cases expect. Here WebAssembly has to answer as the program does.
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { Instance } from "../src/core/instance";
import { Abandoned } from "../src/core/protocol";
import type { Question, SolverAnswer } from "../src/core/protocol";
import { oolam, projectPath } from "./site";

interface Case {
  name: string;
  lang: string;
  input: string;
  engines?: string[];
  "keep-going"?: boolean;
}

const module = await WebAssembly.compile(readFileSync(projectPath("web/generated/oolam.wasm")));

function solve({ script, seconds }: Question): SolverAnswer {
  const { stdout, signal, error } = spawnSync("z3", ["-in"], {
    input: script,
    encoding: "utf8",
    timeout: seconds * 1000,
  });
  if (error && !signal) throw error;
  return signal ? { kind: "timed-out" } : { kind: "printed", text: stdout };
}

/** The records of `--json`, up to a phrase that is abandoned, of which there is only the kind of error. */
async function records(text: string, keepsGoing: boolean): Promise<object[]> {
  const [instance, all] = [await Instance.create(module, solve), [] as object[]];
  try {
    for (
      let progress = instance.ask({ kind: "begin", text, isFile: !keepsGoing, width: 80 });
      !progress.isFinished;
    ) {
      progress = instance.ask({ kind: "next", withRecord: true });
      all.push(...progress.answers.map(({ record = "" }) => JSON.parse(record) as object));
    }
  } catch (error) {
    if (!(error instanceof Abandoned)) throw error;
    all.push(expect.objectContaining({ error: error.failure.kind }) as object);
  }
  return all;
}

test.each(readdirSync(projectPath("tests/cases")).filter((name) => name.endsWith(".jsonl")))(
  "%s",
  async (file) => {
    for (const line of readFileSync(projectPath(`tests/cases/${file}`), "utf8")
      .trim()
      .split("\n")) {
      const { name, lang, input, engines, "keep-going": keepsGoing = false } = JSON.parse(line) as Case;
      for (const engine of engines ??
        (lang.startsWith("while") || lang === "lambda" ? ["fast"] : ["small", "big", "fast"])) {
        const text = `:lang ${lang}\n:engine ${engine}\n${input}\n`;
        const printed = oolam([
          "--json",
          ...(keepsGoing ? ["--keep-going"] : []),
          "--set",
          "max-memory=512",
          "--set",
          "max-output=1000000",
          "-e",
          text,
        ]);
        const native = printed
          .trim()
          .split("\n")
          .map((record) => JSON.parse(record) as object);
        expect.soft(native, `${name} under ${engine}`).toEqual(await records(text, keepsGoing));
      }
    }
  },
);
