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

/** The records of `--json` from WebAssembly. They end at a phrase that is abandoned, which has only a kind of error. */
async function recordsOfWasm(text: string, keepsGoing: boolean): Promise<object[]> {
  const instance = await Instance.create(module, solve);
  const records: object[] = [];
  try {
    let progress = instance.ask({ kind: "begin", text, isFile: !keepsGoing, width: 80 });
    while (!progress.isFinished) {
      progress = instance.ask({ kind: "next", withRecord: true });
      for (const { record = "" } of progress.answers) records.push(JSON.parse(record) as object);
    }
  } catch (error) {
    if (!(error instanceof Abandoned)) throw error;
    records.push(expect.objectContaining({ error: error.failure.kind }) as object);
  }
  return records;
}

/** The program gets the limits that the page has. */
function recordsOfProgram(text: string, keepsGoing: boolean): object[] {
  const flags = keepsGoing ? ["--json", "--keep-going"] : ["--json"];
  const limits = ["--set", "max-memory=512", "--set", "max-output=1000000"];
  return parseLines<object>(oolam([...flags, ...limits, "-e", text]));
}

function parseLines<T>(jsonLines: string): T[] {
  const lines = jsonLines.trim().split("\n");
  return lines.map((line) => JSON.parse(line) as T);
}

function enginesOf({ engines, lang }: Case): string[] {
  if (engines) return engines;
  return lang.startsWith("while") || lang === "lambda" ? ["fast"] : ["small", "big", "fast"];
}

const files = readdirSync(projectPath("tests/cases")).filter((name) => name.endsWith(".jsonl"));

test.each(files)("%s", async (file) => {
  const cases = parseLines<Case>(readFileSync(projectPath(`tests/cases/${file}`), "utf8"));
  for (const testCase of cases) {
    const { name, lang, input, "keep-going": keepsGoing = false } = testCase;
    for (const engine of enginesOf(testCase)) {
      const text = `:lang ${lang}\n:engine ${engine}\n${input}\n`;
      const ofProgram = recordsOfProgram(text, keepsGoing);
      expect.soft(ofProgram, `${name} under ${engine}`).toEqual(await recordsOfWasm(text, keepsGoing));
    }
  }
});
