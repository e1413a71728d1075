import * as Effect from "effect/Effect"
import { IoError } from "../errors.ts"

/** Where bytes go. It is held as a `Resource`, whose release undoes or breaks off whatever was not finished. */
export interface Destination {
  /** Succeeds when the bytes have been taken, which is what lets a slow destination slow the source. */
  write(bytes: Uint8Array): Effect.Effect<void, IoError>
  /** Whether the bytes may be overwritten once `write` has succeeded. A writable may go on holding them. */
  readonly borrows?: boolean
  readonly finish: Effect.Effect<void, IoError>
  /** Aborted, with an `IoError`, if the destination fails on its own, as it may while the source is quiet. */
  readonly broken?: AbortSignal | undefined
}

export function writeError(file: string, cause: unknown): IoError {
  return new IoError({ operation: "write", file, cause })
}

export function attempt<A>(file: string, work: (signal: AbortSignal) => Promise<A>): Effect.Effect<A, IoError> {
  return Effect.tryPromise({ try: work, catch: (cause) => writeError(file, cause) })
}
