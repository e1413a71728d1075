import * as Effect from "effect/Effect"
import { lastSequence } from "../streams.ts"
import type { Store, StoreError } from "./store.ts"

/**
 * Removes, for ever, the events that no partition will read again. Each stays for the duplicate window at least, since
 * a server that restarts learns the recent ids from the messages that it still has.
 */
export function keepTrimmed(store: Store): Effect.Effect<never, StoreError> {
  const { link, name, settings } = store
  const round = Effect.gen(function* () {
    const { state } = yield* store.request("measure the events", () => link.manager.streams.info(name))
    yield* Effect.sleep(settings.duplicateWindow)
    let through = state.last_seq
    for (const { partition, record } of yield* store.seeAll()) {
      const { position = 0, finished = false } = record?.checkpoint ?? {}
      if (finished || position >= through) continue
      const last = yield* store.request("measure the events", () =>
        lastSequence(link, name, store.subjectOf(partition)),
      )
      // A partition that has read all its own events holds nothing back, however long ago that was.
      if (last > position) through = position
    }
    // The server reads a purge up to sequence 1 as a purge of everything.
    if (through < Math.max(1, state.first_seq)) return
    yield* store.request("trim the events", () => link.manager.streams.purge(name, { seq: through + 1 }))
  })
  return Effect.forever(round)
}
