import { streamOf } from "@millrace/stream/internal"
import * as Effect from "effect/Effect"
import { accept, refusal } from "../checkpoint/accept.ts"
import type { Checkpoint } from "../checkpoint/checkpoint.ts"
import { CheckpointError } from "../errors.ts"
import { isAmong } from "../files/fingerprint.ts"
import type { Flow } from "../flow.ts"
import type { OutputConnector } from "../output.ts"
import type { JobSettings } from "../settings.ts"
import { Pump } from "./pump.ts"

/**
 * Runs a flow into an output, from the output's last checkpoint until the flow ends. The order is `output.open`, `load`,
 * each source's `open`, `resume`, then `write` and `commit`. A failure or an interruption commits nothing more.
 */
export function runFlow(
  flow: Flow,
  output: OutputConnector<unknown, unknown, unknown>,
  { name, version, every }: JobSettings,
): Effect.Effect<void, unknown, unknown> {
  const definitions = flow.sources.map((source) => source.definition)
  const identity = {
    name,
    version,
    definition: { sources: definitions, stages: flow.stages, output: output.definition },
  }
  const job = Effect.gen(function* () {
    for (const { file } of flow.sources) {
      if (file === undefined || output.file === undefined || !(yield* isAmong(output.file, file))) continue
      const detail = `its output, ${output.file}, is its input. Write to another file.`
      return yield* new CheckpointError({ job: name, reason: "output", detail })
    }
    const store = yield* output.open(name)
    const saved = yield* Effect.flatMap(store.load(), (pieces) => accept(pieces, identity, store.place))
    const refuseInput = refusal(name, "input", store.place)
    const sources = yield* Effect.forEach(flow.sources, (source, n) => source.open(saved?.positions[n], refuseInput))
    const goesOn = saved?.finished === true && sources.some(({ hasMore }) => hasMore)
    if (goesOn && sources.some(({ hasMore }) => hasMore === undefined)) {
      return yield* refuseInput(
        "one input has more rows, but it is joined with another that has finished and can't be resumed",
      )
    }
    const checkpoint = goesOn ? reopened(saved) : saved
    const last = checkpoint && { state: checkpoint.output, finished: checkpoint.finished }
    const writer = yield* store.resume(last, refusal(name, "output", store.place))
    if (checkpoint?.finished) return
    const open = { identity, every, flow, sources, checkpoint, goesOn, writer }
    yield* streamOf({ open: (run) => new Pump(open, run) }).runDrain()
  })
  return Effect.scoped(job)
}

/** A finished job's checkpoint, to go on from. Without its extent, the next commit replaces it. */
function reopened({ name, version, definition, positions, output, states }: Checkpoint): Checkpoint {
  return { name, version, definition, positions, output, states, finished: false }
}
