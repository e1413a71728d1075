import { isDeepStrictEqual } from "node:util"
import * as Effect from "effect/Effect"
import { CheckpointError, type Refuse } from "../errors.ts"
import { type Checkpoint, decodeCheckpoint, Unreadable } from "./codec.ts"
import { show } from "./show.ts"

/** What must be the same in every run of a job. */
export type Identity = Pick<Checkpoint, "name" | "version" | "definition">

export function refusal(job: string, reason: CheckpointError["reason"], place: string): Refuse {
  return (why) => new CheckpointError({ job, reason, detail: `${why}. To start over, remove ${place}.` })
}

/** The checkpoint in `bytes`, if it is whole and this job can go on from it. */
export function accept(bytes: Uint8Array, job: Identity, place: string): Effect.Effect<Checkpoint, CheckpointError> {
  const refuse = (reason: CheckpointError["reason"], why: string): Effect.Effect<never, CheckpointError> =>
    Effect.fail(refusal(job.name, reason, place)(why))
  const saved = decodeCheckpoint(bytes)
  if (saved instanceof Unreadable) {
    return saved.reason === "newer"
      ? refuse("newer", `its checkpoint ${saved.why}. To go on, use the release of Millrace that wrote it`)
      : refuse("damaged", `its checkpoint is damaged: it ${saved.why}`)
  }
  const change = changeBetween(saved, job)
  return change === undefined ? Effect.succeed(saved) : refuse("changed", change)
}

function changeBetween(saved: Identity, job: Identity): string | undefined {
  const before = saved.definition
  const now = job.definition
  return (
    difference("the name", saved.name, job.name) ??
    difference("the version", saved.version, job.version) ??
    optionChange("the source", before.source, now.source) ??
    difference("the number of stateful stages", before.stages.length, now.stages.length) ??
    now.stages.map((stage, n) => optionChange(`stateful stage ${n + 1}`, before.stages[n]!, stage)).find(Boolean) ??
    optionChange("the output", before.output, now.output)
  )
}

/** An option that is `undefined` is as one that is absent, so a later release can add some. */
function optionChange(part: string, before: object, now: object): string | undefined {
  return Object.keys({ ...before, ...now })
    .map((option) => difference(`"${option}" of ${part}`, Reflect.get(before, option), Reflect.get(now, option)))
    .find(Boolean)
}

function difference(what: string, before: unknown, now: unknown): string | undefined {
  if (isDeepStrictEqual(before, now)) return undefined
  return `${what} was ${show(before)} when its checkpoint was saved, and is now ${show(now)}`
}
