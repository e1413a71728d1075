import * as Effect from "effect/Effect"
import { CheckpointError } from "../errors.ts"
import type { StatefulStep } from "../stages/step.ts"
import { type Checkpoint, encodeCheckpoint } from "./codec.ts"
import type { Path } from "./data.ts"
import { showPath } from "./show.ts"
import { Unsavable } from "./to-json.ts"

/** The bytes of a checkpoint, or a refusal that says which part of it is not data. */
export function seal(
  checkpoint: Checkpoint,
  stages: ReadonlyArray<StatefulStep>,
): Effect.Effect<Uint8Array, CheckpointError> {
  const locate = (path: Path): readonly [string, Path] => {
    const [field, n, ...rest] = path
    return field === "states" ? stages[n as number]!.locate(checkpoint.states[n as number], rest) : ["the state", path]
  }
  return Effect.suspend(() => {
    try {
      return Effect.succeed(encodeCheckpoint(checkpoint))
    } catch (thrown) {
      if (!(thrown instanceof Unsavable)) throw thrown
      const [where, rest] = locate(thrown.path)
      const detail =
        `${where}${rest.length === 0 ? "" : `, at ${showPath(rest)},`} is ${thrown.what}, which a checkpoint can't ` +
        "hold. Keep state in primitives, arrays, plain objects, Maps, Sets, Dates, typed arrays, Options and Eithers."
      return Effect.fail(new CheckpointError({ job: checkpoint.name, reason: "unsavable", detail }))
    }
  })
}
