import { randomUUID } from "node:crypto"
import { hostname } from "node:os"
import * as Cause from "effect/Cause"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import { findStream } from "../streams.ts"
import { Lease, LeaseLost } from "./lease.ts"
import { runPartition } from "./partition.ts"
import { isDone } from "./records.ts"
import { Sharing } from "./sharing.ts"
import type { Seen, Store, StoreError } from "./store.ts"
import { keepTrimmed } from "./trim.ts"

const LONGEST_PAUSE_MS = 1000

/** One process's part in a job: it looks at the leases again and again, and runs the partitions that it can take. */
export function takePart(store: Store): Effect.Effect<void, StoreError> {
  const { link, settings } = store
  const me = `${hostname()}:${process.pid}:${randomUUID().slice(0, 8)}`
  const sharing = new Sharing(me)
  const running = new Set<number>()
  const failed = Deferred.makeUnsafe<never, StoreError>()

  const own = (seen: Seen): Effect.Effect<unknown> => {
    const lease = new Lease(store, me, seen)
    return lease.renew().pipe(
      Effect.andThen(() => Effect.ensuring(runPartition(lease), lease.release())),
      Effect.catch((error) => (error instanceof LeaseLost ? Effect.void : Effect.fail(error))),
      Effect.catchCause((cause) => (Cause.hasInterruptsOnly(cause) ? Effect.void : Deferred.failCause(failed, cause))),
      Effect.ensuring(Effect.sync(() => running.delete(seen.partition))),
    )
  }

  const share = Effect.gen(function* () {
    yield* store.request("find the output", () => findStream(link, settings.output))
    for (;;) {
      const from = performance.now()
      const all = yield* store.seeAll()
      if (all.every(({ record }) => isDone(record?.checkpoint))) return
      for (const seen of sharing.choose(all, running, from, performance.now())) {
        running.add(seen.partition)
        yield* Effect.forkScoped(own(seen))
      }
      // Processes in step would all take from the same one, and all have to give back.
      yield* Effect.sleep(Math.min(settings.lease / 4, LONGEST_PAUSE_MS) * (0.5 + Math.random()))
    }
  })

  return Effect.scoped(Effect.raceAllFirst([share, Deferred.await(failed), keepTrimmed(store)]))
}
