// Generated from the Rust types in src/web/protocol. Change those, and run
// OOLAM_BLESS=1 cargo test --lib web::protocol

/**
 * The answer to one phrase.
 */
export type Answer = { content: Content | null, warnings: Array<string>, remarks: Array<string>, error: Failure | null,
/**
 * The line that `--json` would print, if the page has asked for it.
 */
record?: string, };

/**
 * What the page can ask.
 */
export type AnyRequest = { "kind": "begin", text: string,
/**
 * A file stops at its first error, and what is typed at the prompt does not.
 */
isFile: boolean,
/**
 * How many characters fit a line of the page.
 */
width: number, } | { "kind": "next",
/**
 * Adds to each answer what `--json` would print.
 */
withRecord?: boolean, } | { "kind": "complete",
/**
 * The line up to the cursor.
 */
before: string, } | { "kind": "is-incomplete", language: string, text: string, } | { "kind": "shades", language: string, text: string, } | { "kind": "decode", bytes: Array<number>, } | { "kind": "sheets" } | { "kind": "open-sheet", sheet: SheetOrigin, } | { "kind": "mark-answer", sheet: SheetOrigin,
/**
 * Its position in the sheet.
 */
exercise: number, answer: string, } | { "kind": "fill-sheet", sheet: SheetOrigin,
/**
 * In the order of the exercises.
 */
answers: Array<string>, };

/**
 * The response to the request of the same kind. Only its body is sent, since the page knows what it has asked.
 */
export type AnyResponse = { "kind": "begin", "body": Progress } | { "kind": "next", "body": Progress } | { "kind": "complete", "body": Completion } | { "kind": "is-incomplete", "body": boolean } | { "kind": "shades", "body": Array<ShadedText> } | { "kind": "decode", "body": string } | { "kind": "sheets", "body": Array<SheetTitle> } | { "kind": "open-sheet", "body": OrFlaw<Form> } | { "kind": "mark-answer", "body": OrFlaw<Grade> } | { "kind": "fill-sheet", "body": OrFlaw<FilledSheet> };

/**
 * What the next input will be taken for. A quiz waits for a rule or a term.
 */
export type Awaiting = "phrase" | "rule" | "term";

/**
 * The place for the answer to one exercise.
 */
export type Blank = {
/**
 * The Markdown between the previous blank and this one.
 */
lead: string,
/**
 * The position of the exercise in the sheet.
 */
exercise: number, name: string, points: number, language: string,
/**
 * The student's answer, if the file has one already.
 */
answer: string, };

/**
 * The ways to complete the word at the cursor.
 */
export type Completion = {
/**
 * Where the text that a candidate replaces starts.
 */
start: number, candidates: Array<string>, };

/**
 * The main part of an answer. The page draws each kind in a way of its own.
 */
export type Content = { "kind": "formula", formula: Array<Run>, } | { "kind": "text", text: string, latex: string | null, } | { "kind": "trace" } & Trace | { "kind": "trace" } & StepwiseTrace | { "kind": "derivation" } & Derivation | { "kind": "graph",
/**
 * In DOT, the language of Graphviz.
 */
text: string, } | { "kind": "marking", work: Work, };

/**
 * A derivation tree.
 */
export type Derivation = {
/**
 * Each judgement comes before those of its premises.
 */
nodes: Array<Judgement>, rules: Array<Rule>,
/**
 * An equation for each abbreviation.
 */
legend: Array<Array<Run>>, latex: string, };

/**
 * A file that a command such as `:save` has written.
 */
export type Download = { name: string, text: string, };

/**
 * One step or judgement of written work, with its mark.
 */
export type Entry = {
/**
 * What stands before `by`, on one line.
 */
claim: string,
/**
 * What stands after `by`, if anything.
 */
rule: string,
/**
 * In a tree, a premise is indented further than its conclusion.
 */
indent: number, verdict: Verdict,
/**
 * The kind of mistake, in one word.
 */
reason: string | null, message: string | null,
/**
 * Where the entry starts and ends in the text.
 */
extent: [number, number],
/**
 * Where the part that is to blame starts and ends.
 */
place: [number, number] | null, };

/**
 * Why a phrase has failed.
 */
export type Failure = {
/**
 * The word in `error[type]`.
 */
kind: string, message: string, labels: Array<Label>, notes: Array<string>, helps: Array<string>, };

/**
 * A sheet with the student's answers in it.
 */
export type FilledSheet = { text: string, };

/**
 * A sheet, cut at the places where its answers go.
 */
export type Form = { blanks: Array<Blank>,
/**
 * The Markdown after the last blank.
 */
ending: string, };

/**
 * The grade of one answer.
 */
export type Grade = { score: number, standing: Standing,
/**
 * The marks, if the answer is written work such as steps or a tree.
 */
work: Work | null, feedback: string,
/**
 * Why `oolam grade` would ask the teacher to look at the answer.
 */
flag: string | null, hidden: HiddenScore | null, };

/**
 * The part of a score that comes from hidden assertions.
 */
export type HiddenScore = { score: number, max: number, };

/**
 * One node of a derivation.
 */
export type Judgement = { conclusion: Array<Run>,
/**
 * A position in the `rules` of the derivation. A side condition has none, nor has a goal that no rule fits.
 */
rule: number | null,
/**
 * What stands beside the bar.
 */
caption: string,
/**
 * How many premises it has.
 */
premises: number,
/**
 * The derivation fails at this very node.
 */
hasFailed: boolean,
/**
 * It has more premises than are shown.
 */
isCutOff: boolean, };

/**
 * A message about a part of a line. The line is quoted in three pieces: `before`, `blamed` and `after`.
 */
export type Label = { message: string,
/**
 * Where the line is from, as in "line 2 of the editor", unless it was typed at the prompt.
 */
origin: string | null, before: string, blamed: string, after: string,
/**
 * Where the part starts and ends, if it is in the text that is being run.
 */
place: [number, number] | null, };

/**
 * One state of a computation.
 */
export type Moment = { state: Array<Run>,
/**
 * The rules of the step that led here, as positions in the `rules` of the trace.
 */
rules: Array<number>, };

/**
 * A response about a sheet, or else what is wrong with the sheet itself.
 */
export type OrFlaw<T> = T | { flaw: string, };

/**
 * What has happened since the last request, while a text is run.
 */
export type Progress = { answers: Array<Answer>, downloads: Array<Download>,
/**
 * No phrase of the text is left to run.
 */
isFinished: boolean, language: string, awaiting: Awaiting, };

/**
 * Decides the typeface of a run.
 */
export type Role = "sign" | "keyword" | "name" | "literal" | "abbreviation";

/**
 * A rule as it stands on paper.
 */
export type Rule = { name: string, premises: Array<string>, conclusion: string,
/**
 * Completes "this rule is for …".
 */
situation: string, };

/**
 * A stretch of a formula that has one look.
 */
export type Run = { text: string, role: Role,
/**
 * It is part of the redex.
 */
isMarked?: boolean,
/**
 * What an abbreviation stands for.
 */
meaning?: string, };

/**
 * A part of a text that has a colour.
 */
export type ShadedText = { from: number, to: number,
/**
 * The page has a CSS class for each, such as `shade-keyword`.
 */
shade: string, };

/**
 * Which sheet a request is about.
 */
export type SheetOrigin = { "kind": "built-in", name: string, } | { "kind": "file", text: string, };

/**
 * A built-in sheet, as the menu lists it.
 */
export type SheetTitle = { name: string, title: string, };

/**
 * How a run of Z3 has ended.
 */
export type SolverAnswer = { "kind": "printed", text: string, } | { "kind": "timed-out" } | { "kind": "failed", reason: string, };

/**
 * The verdict on a whole answer.
 */
export type Standing = "missing" | "right" | "open" | "undecided" | "wrong";

/**
 * The trace of `:step`, which the page reveals one step at a time.
 */
export type StepwiseTrace = {
/**
 * Always true. The page tells the two kinds of trace apart by it.
 */
isStepwise: boolean,
/**
 * Why the last state has no step. It is shown only once the user has got there.
 */
error: Failure | null, moments: Array<Moment>,
/**
 * The computation goes on after the last moment.
 */
isCutOff: boolean, rules: Array<Rule>,
/**
 * An equation for each abbreviation.
 */
legend: Array<Array<Run>>, latex: string, };

/**
 * A computation in small steps.
 */
export type Trace = { moments: Array<Moment>,
/**
 * The computation goes on after the last moment.
 */
isCutOff: boolean, rules: Array<Rule>,
/**
 * An equation for each abbreviation.
 */
legend: Array<Array<Run>>, latex: string, };

/**
 * The verdict on one entry.
 */
export type Verdict = "right" | "open" | "undecided" | "wrong";

/**
 * Written work with its marks.
 */
export type Work = {
/**
 * The work as it was written.
 */
text: string, isTree: boolean, entries: Array<Entry>,
/**
 * What is said about the work as a whole.
 */
notes: Array<string>, };
