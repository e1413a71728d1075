// The end of a job's input is recorded in its bucket first, and only then marked in each partition. So a sender that
// finds no record after its last event was stored knows that all its events are ahead of the marks.

import { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import { NatsError } from "../errors.ts"
import { write } from "../write.ts"
import { FORMAT } from "./records.ts"
import type { Store } from "./store.ts"

/** A sender that never finishes must find out too. */
const LOOK_EVERY_MS = 1000

export function endInput(store: Store): Effect.Effect<void, NatsError> {
  const partitions = Stream.from(store.partitions)
  return Effect.andThen(
    store.request("end the input", () => store.bucket.put("ended", JSON.stringify({ format: FORMAT }))),
    write("end", store.link, partitions, (partition) => store.subjectOf(partition), { encode: () => "" }),
  )
}

/** Runs `sending`, and succeeds only if the job is sure to read all that it stored. */
export function whileOpen<E, R>(
  store: Store,
  sending: Effect.Effect<void, E, R>,
): Effect.Effect<void, E | NatsError, R> {
  const operation = `send to the job "${store.settings.name}"`
  const detail = "its input has been ended, and it reads nothing that was sent after that"
  const look = store
    .request(`read "ended"`, () => store.bucket.get("ended"))
    .pipe(Effect.flatMap((ended) => (ended === null ? Effect.void : Effect.fail(new NatsError({ operation, detail })))))
  const watch = Effect.forever(Effect.delay(look, LOOK_EVERY_MS))
  return look.pipe(Effect.andThen(Effect.raceFirst(sending, watch)), Effect.andThen(look))
}
