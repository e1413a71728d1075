import * as Effect from "effect/Effect"
import { Resource } from "millrace/resource"
import { expect, test } from "vitest"
import { after } from "../../stream/test/support/probes.ts"
import { now, reasonsOf, simulate, simulateExit } from "../../stream/test/support/simulate.ts"

/** A shared resource whose instances are numbered, and a log of when each was opened and closed. */
function instances({ opening = 0, closing = 0, refusals = 0 } = {}) {
  const log = []
  let made = 0
  const note = (line) => Effect.map(now, (time) => log.push(`${line} at ${time}`))
  const acquire = Effect.gen(function* () {
    yield* Effect.sleep(opening)
    if (refusals-- > 0) return yield* Effect.fail("refused")
    yield* note(`open ${++made}`)
    return made
  })
  const shared = Resource.make(acquire, (n) => Effect.delay(note(`close ${n}`), closing)).shared()
  const hold = (from, millis) => Effect.andThen(Effect.sleep(from), shared.use(after.bind(null, millis)))
  return { log, shared, hold }
}

const together = (...users) => simulate(Effect.all(users, { concurrency: "unbounded" }))

test("users who overlap get one instance, which goes with the last, and the next user gets a new one", async () => {
  const { log, hold } = instances()
  expect(await together(hold(0, 20), hold(10, 20), hold(50, 10))).toEqual([1, 1, 2])
  expect(log).toEqual(["open 1 at 0", "close 1 at 30", "open 2 at 50", "close 2 at 60"])
})

test("users who come during the acquisition wait for it", async () => {
  const { log, hold } = instances({ opening: 100 })
  expect(await together(hold(0, 0), hold(10, 5), hold(20, 0))).toEqual([1, 1, 1])
  expect(log).toEqual(["open 1 at 100", "close 1 at 105"])
})

test("a user who comes during the release waits, so two instances never overlap", async () => {
  const { log, hold } = instances({ closing: 100 })
  expect(await together(hold(0, 10), hold(20, 10))).toEqual([1, 2])
  expect(log).toEqual(["open 1 at 0", "close 1 at 110", "open 2 at 110", "close 2 at 220"])
})

test("a user may hold it twice", async () => {
  const { log, shared } = instances()
  expect(await simulate(Resource.all([shared, shared]))).toEqual([1, 1])
  expect(log).toEqual(["open 1 at 0", "close 1 at 0"])
})

test("a failed acquisition is not remembered", async () => {
  const { hold } = instances({ opening: 10, refusals: 1 })
  expect(await together(Effect.flip(hold(0, 0)), hold(5, 0))).toEqual(["refused", 1])
})

test("one who failed to acquire it does not keep a later instance open", async () => {
  const { log, shared, hold } = instances({ refusals: 1 })
  await together(Effect.andThen(Effect.ignore(shared), Effect.sleep(1000)), hold(10, 10))
  expect(log).toEqual(["open 1 at 10", "close 1 at 20"])
})

test("one who gave up waiting for it does not keep it open", async () => {
  const { log, shared, hold } = instances({ opening: 100 })
  await together(hold(0, 10), Effect.andThen(Effect.delay(Effect.timeoutOption(shared, 10), 10), Effect.sleep(1000)))
  expect(log).toEqual(["open 1 at 100", "close 1 at 110"])
})

test("the interruption of the first user leaves the instance to the second", async () => {
  const { log, hold } = instances()
  await together(Effect.timeoutOption(hold(0, 1000), 20), hold(10, 40))
  expect(log).toEqual(["open 1 at 0", "close 1 at 50"])
})

test("an only user that is interrupted during the acquisition leaves nothing open", async () => {
  const { log, hold } = instances({ opening: 100 })
  await together(Effect.timeoutOption(hold(0, 1000), 20))
  expect(log).toEqual(["open 1 at 100", "close 1 at 100"])
})

test("a failing release goes to the last user, and the resource can be used again", async () => {
  const shared = Resource.make(Effect.void, () => Effect.fail("leak")).shared()
  const hold = (millis) => shared.use(() => Effect.sleep(millis))
  const exits = await together(Effect.exit(hold(10)), Effect.exit(hold(20)))
  expect(exits.map(reasonsOf)).toEqual([[], [{ die: "leak" }]])
  expect(reasonsOf(await simulateExit(hold(10)))).toEqual([{ die: "leak" }])
})
