import type { Pipe } from "@millrace/stream"
import { type Cursor, type Plan, planOf, type Run, streamOf } from "@millrace/stream/internal"

/** A pipe that fits any signature. The public function that returns it is what vouches for the types. */
export type AnyPipe = Pipe<unknown, never>

export function pipeOf<A>(caller: string, open: (upstream: Plan<A>, run: Run) => Cursor<unknown>): AnyPipe {
  return (stream) => {
    const upstream = planOf(`${caller}: the pipe's input`, stream) as Plan<A>
    return streamOf({ open: (run) => open(upstream, run) as Cursor<never> })
  }
}
