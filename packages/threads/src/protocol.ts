import type { MessagePort } from "node:worker_threads"

/** What a thread is told when it starts. */
export interface Setup {
  /** The URL of the user's module. */
  readonly module: string
  /** Modules whose `register` export must be called before the module can load. */
  readonly loaders: ReadonlyArray<string>
}

export interface Request {
  /** The export to call with each input. Without one, the module is only loaded. */
  readonly name: string | undefined
  readonly inputs: ReadonlyArray<unknown>
  /** After this long, no further input is started. */
  readonly maxMillis: number
  /** Takes the reply. Unlike piscina's own port, it can still be read when the thread has died. */
  readonly port: MessagePort
}

export interface Reply {
  /** For the first inputs, in order. */
  readonly results: Array<unknown>
  readonly millis: number
  /** What went wrong with the next input. */
  readonly fault: Fault | undefined
}

export type Fault =
  | { readonly kind: "load" | "throw" | "clone"; readonly thrown: Thrown }
  | { readonly kind: "export"; readonly exports: ReadonlyArray<string> }

/** A thrown value in parts, because cloning an error drops its own name and its fields. */
export interface Thrown {
  readonly name: string
  readonly message: string
  readonly stack: string | undefined
  readonly clone: unknown
  /** Only for an error. */
  readonly fields: Readonly<Record<string, unknown>> | undefined
}
