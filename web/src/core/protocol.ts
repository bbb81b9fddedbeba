// What the core is asked and what it answers. `src/web` in the Rust source has the same shapes.

export type Range = readonly [from: number, to: number];

export interface Run {
  text: string;
  role: "sign" | "keyword" | "name" | "literal" | "abbreviation";
  /** It is part of the redex. */
  isMarked?: true;
  meaning?: string;
}

export type Formula = readonly Run[];

export interface Rule {
  name: string;
  premises: string[];
  conclusion: string;
  situation: string;
}

export interface Proof {
  /** Steps and nodes name a rule by its position here. */
  rules: Rule[];
  legend: Formula[];
  latex: string;
}

export interface Trace extends Proof {
  kind: "trace";
  moments: { state: Formula; rules: number[] }[];
  isCutOff: boolean;
  /** It comes of `:step`, and keeps its error for the end. */
  isStepwise?: true;
  error?: Failure | null;
}

export interface Derivation extends Proof {
  kind: "derivation";
  /** Each comes before its premises. */
  nodes: {
    conclusion: Formula;
    rule: number | null;
    caption: string;
    premises: number;
    hasFailed: boolean;
    isCutOff: boolean;
  }[];
}

export type Verdict = "right" | "wrong" | "open" | "undecided";

export interface Entry {
  claim: string;
  rule: string;
  indent: number;
  verdict: Verdict;
  reason: string | null;
  message: string | null;
  extent: Range;
  /** The part that is to blame. */
  place: Range | null;
}

export interface Work {
  text: string;
  isTree: boolean;
  entries: Entry[];
  notes: string[];
}

export type Content =
  | Trace
  | Derivation
  | { kind: "formula"; formula: Formula }
  | { kind: "text"; text: string; latex: string | null }
  | { kind: "graph"; text: string }
  | { kind: "marking"; work: Work };

export interface Label {
  message: string;
  origin: string | null;
  before: string;
  blamed: string;
  after: string;
  /** In the text that is running. */
  place: Range | null;
}

export interface Failure {
  kind: string;
  message: string;
  labels: Label[];
  notes: string[];
  helps: string[];
}

export interface Answer {
  content: Content | null;
  warnings: string[];
  remarks: string[];
  error: Failure | null;
  /** The line of `--json`, if it was asked for. */
  record?: string;
}

export interface Progress {
  answers: Answer[];
  downloads: { name: string; text: string }[];
  isFinished: boolean;
  language: string;
  awaiting: "phrase" | "rule" | "term";
}

export interface Completion {
  start: number;
  candidates: string[];
}

export type SheetOrigin = { kind: "built-in"; name: string } | { kind: "file"; text: string };

export interface Blank {
  /** The Markdown since the last one. */
  lead: string;
  exercise: number;
  name: string;
  points: number;
  language: string;
  answer: string;
}

export interface Grade {
  score: number;
  standing: Verdict | "missing";
  work: Work | null;
  feedback: string;
  /** Why `oolam grade` asks the teacher to look at it. */
  flag: string | null;
  hidden: { score: number; max: number } | null;
}

type OrFlaw<T> = T | { flaw: string };

interface Exchanges {
  begin: [{ text: string; isFile: boolean; width: number }, Progress];
  next: [{ withRecord?: boolean }, Progress];
  complete: [{ before: string }, Completion];
  "is-incomplete": [{ language: string; text: string }, boolean];
  shades: [{ language: string; text: string }, { from: number; to: number; shade: string }[]];
  decode: [{ bytes: number[] }, string];
  sheets: [object, { name: string; title: string }[]];
  "open-sheet": [{ sheet: SheetOrigin }, OrFlaw<{ blanks: Blank[]; ending: string }>];
  "mark-answer": [{ sheet: SheetOrigin; exercise: number; answer: string }, OrFlaw<Grade>];
  "fill-sheet": [{ sheet: SheetOrigin; answers: string[] }, OrFlaw<{ text: string }>];
}

export type Kind = keyof Exchanges;
export type Request<K extends Kind = Kind> = { kind: K } & Exchanges[K][0];
export type Response<K extends Kind = Kind> = Exchanges[K][1];

export interface Question {
  script: string;
  seconds: number;
}

export type SolverAnswer =
  { kind: "printed"; text: string } | { kind: "timed-out" } | { kind: "failed"; reason: string };

/** A request has ended without a response. */
export class Abandoned extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }

  static because(kind: string, message: string, ...helps: string[]): Abandoned {
    return new Abandoned({ kind, message, labels: [], notes: [], helps });
  }
}
