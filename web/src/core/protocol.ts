// What the core is asked and what it answers. The types are generated from those in the Rust source, `src/web/protocol`.
import type { AnyRequest, AnyResponse, Failure, Run } from "./generated";

export type * from "./generated";

export type Kind = AnyRequest["kind"];
export type Request<K extends Kind = Kind> = { kind: K } & AnyRequest;
type Bodies = { [R in AnyResponse as R["kind"]]: R["body"] };
/** What a request of the kind `K` is answered with: `Response<"decode">` is `string`. */
export type Response<K extends Kind = Kind> = Bodies[K];

export type Formula = readonly Run[];
/** A part of a text, in UTF-16 units. */
export type Range = readonly [from: number, to: number];

/** What the core asks the solver: a script in SMT-LIB, and how long it may take. */
export interface Question {
  script: string;
  seconds: number;
}

/** A request has ended without a response. */
export class Abandoned extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }

  static because(kind: string, message: string, ...helps: string[]): Abandoned {
    return new Abandoned({ kind, message, labels: [], notes: [], helps });
  }
}
