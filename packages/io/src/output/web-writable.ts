import { Resource } from "@millrace/resource"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { constVoid } from "effect/Function"
import type { IoError } from "../errors.ts"
import { attempt, type Destination, writeError } from "./destination.ts"

/** A web writable. If it is ours to `end`, a run that fails aborts it. */
export function webWritable(
  stream: WritableStream<Uint8Array>,
  file: string,
  end: boolean,
): Resource<Destination, IoError> {
  const acquire = Effect.try({ try: () => stream.getWriter(), catch: (cause) => writeError(file, cause) })
  return Resource.make(acquire, (writer, exit) =>
    Effect.sync(() => {
      // An abort waits behind a stuck write, so it is not awaited.
      if (end && Exit.isFailure(exit))
        writer.abort(new Error("The stream being written did not finish.")).catch(constVoid)
      writer.releaseLock()
    }),
  ).map((writer) => {
    const breaker = new AbortController()
    writer.closed.catch((cause: unknown) => breaker.abort(writeError(file, cause)))
    return {
      write: (bytes) => attempt(file, () => writer.write(bytes)),
      finish: end ? attempt(file, () => writer.close()) : Effect.void,
      broken: breaker.signal,
    }
  })
}
