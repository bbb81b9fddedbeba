// Choosing a sheet, filling it in, and downloading it.
import { Core } from "../core/core";
import { Abandoned } from "../core/protocol";
import type { SheetOrigin } from "../core/protocol";
import { byId, download, element } from "../dom";
import { failure } from "../figures/failure";
import { StoredChoice } from "../storage/stored";
import { answerField } from "./answer-field";
import { total } from "./grade";
import type { Outcome } from "./grade";
import { sheetFiles as files, typedAnswer } from "./kept";
import { prose } from "./prose";

const MOST_BYTES = 2 << 20;

/** Marking has a core of its own, so that an answer that loops keeps nobody from downloading. */
const [clerk, examiner] = [new Core("none"), new Core("none")];
const [menu, paper] = [byId("sheet-menu") as HTMLSelectElement, byId("sheet")];
const chosen = new StoredChoice("sheet", "evaluation");
let shown = new AbortController();

function flawless<T extends object>(response: T | { flaw: string }): T {
  if ("flaw" in response) throw Abandoned.because("syntax", response.flaw);
  return response;
}

function report(error: unknown) {
  const { failure: own } = error instanceof Abandoned ? error : Abandoned.because("io", String(error));
  byId("sheet-trouble").replaceChildren(failure(own));
}

async function show(name: string) {
  shown.abort();
  const { signal } = (shown = new AbortController());
  const text = files.value[name];
  const sheet: SheetOrigin = text === undefined ? { kind: "built-in", name } : { kind: "file", text };
  const { blanks, ending } = flawless(await clerk.ask({ kind: "open-sheet", sheet }));
  if (signal.aborted) return;
  const typed = (exercise: string) => typedAnswer(name, exercise);
  const answers: string[] = [];
  const outcomes = new Map<number, Outcome>();
  const max = blanks.reduce((sum, blank) => sum + blank.points, 0);
  const parts = blanks.flatMap((blank) => {
    const { exercise } = blank;
    const answer = (answers[exercise] = typed(blank.name).value ?? blank.answer);
    const field = answerField(
      { ...blank, answer },
      {
        mark: async (answer, signal) =>
          flawless(await examiner.ask({ kind: "mark-answer", sheet, exercise, answer }, signal)),
        onChange: (text) => (typed(blank.name).value = answers[exercise] = text),
        onOutcome(outcome) {
          outcomes.set(exercise, outcome);
          byId("total").textContent = total([...outcomes.values()], max);
        },
      },
      signal,
    );
    return [prose(blank.lead), field];
  });
  paper.replaceChildren(...parts, prose(ending));
  byId("sheet-trouble").replaceChildren();
  chosen.value = menu.value = name;
  const save = async () => {
    const fileName = text === undefined ? `${name}.md` : name.replace(/ \(\d+\)$/, "");
    download(fileName, flawless(await clerk.ask({ kind: "fill-sheet", sheet, answers })).text);
  };
  byId("download").onclick = () => save().catch(report);
}

async function fillMenu() {
  const builtIn = await clerk.ask({ kind: "sheets" });
  const own = Object.keys(files.value).map((name) => element("option", { value: name }, name));
  menu.replaceChildren(
    ...builtIn.map(({ name, title }) => element("option", { value: name }, title)),
    ...own,
  );
}

async function open(file: File) {
  if (file.size > MOST_BYTES) throw Abandoned.because("limit", "a sheet may have at most 2 MiB here");
  const text = await clerk.ask({ kind: "decode", bytes: [...new Uint8Array(await file.arrayBuffer())] });
  flawless(await clerk.ask({ kind: "open-sheet", sheet: { kind: "file", text } }));
  // Another file of the same name must not take the place of this one, nor get its answers.
  const base = file.name.includes(".") ? file.name : `${file.name}.md`;
  let name = base;
  for (let number = 2; (files.value[name] ?? text) !== text; number++) name = `${base} (${String(number)})`;
  files.value = { ...files.value, [name]: text };
  await fillMenu();
  await show(name);
}

export function openSheets() {
  const input = byId("sheet-file") as HTMLInputElement;
  menu.onchange = () => show(menu.value).catch(report);
  byId("open-sheet").onclick = () => {
    input.click();
  };
  input.onchange = () => {
    const file = input.files?.[0];
    if (file) open(file).catch(report);
    input.value = "";
  };
  fillMenu()
    .then(() => show(chosen.value))
    .catch(report);
}
