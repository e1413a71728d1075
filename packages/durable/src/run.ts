import { streamOf } from "@millrace/stream/internal"
import * as Effect from "effect/Effect"
import { accept, refusal } from "./checkpoint/accept.ts"
import { CheckpointError } from "./errors.ts"
import { isSameFile } from "./files/fingerprint.ts"
import type { Output } from "./output.ts"
import { Pump } from "./pump.ts"
import type { JobSettings } from "./settings.ts"
import type { Source } from "./source.ts"
import { isStateful, type Step } from "./stages/step.ts"

/**
 * Runs steps between any source and any output, from the output's last checkpoint until the source ends. The steps'
 * types are erased, so the caller declares what their handlers add to the errors and services.
 *
 * The order is `output.open`, `source.open`, `resume`, then `write` and `commit`. A failure or an interruption commits
 * nothing more. Runs share no state, so the same steps can run for many partitions at once.
 */
export function runSteps<E, R, E2, R2>(
  source: Source<unknown, E, R>,
  steps: ReadonlyArray<Step>,
  output: Output<never, E2, R2>,
  { name, version, every }: JobSettings,
): Effect.Effect<void, E | E2 | CheckpointError, R | R2> {
  const stages = steps.filter(isStateful).map((stage) => stage.definition)
  const identity = { name, version, definition: { source: source.definition, stages, output: output.definition } }
  const job = Effect.gen(function* () {
    if (source.file !== undefined && output.file !== undefined && (yield* isSameFile(source.file, output.file))) {
      const detail = `its output, ${output.file}, is its input. Write to another file.`
      return yield* new CheckpointError({ job: name, reason: "output", detail })
    }
    const store = yield* (output as Output<unknown, E2, R2>).open(name)
    const saved = store.checkpoint && (yield* accept(store.checkpoint, identity, store.place))
    const opened = yield* source.open(saved?.position, refusal(name, "input", store.place))
    const last = saved && { state: saved.output, finished: saved.finished }
    const writer = yield* store.resume(last, refusal(name, "output", store.place))
    if (saved?.finished) return
    const open = { identity, every, source: opened, steps, states: saved?.states ?? [], writer }
    yield* streamOf<never, E | E2, R | R2>({ open: (run) => new Pump(open, run) }).runDrain()
  })
  return Effect.scoped(job)
}
