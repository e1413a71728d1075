import * as Effect from "effect/Effect"
import { getEventListeners } from "node:events"
import { runPromise } from "millrace/resource"
import { expect, test } from "vitest"
import { logged } from "../../stream/test/support/probes.ts"

test.each([new Error("no"), "no", undefined])("rejects with %o itself, be it a failure or a defect", async (error) => {
  await expect(runPromise(Effect.fail(error))).rejects.toBe(error)
  await expect(runPromise(Effect.die(error))).rejects.toBe(error)
})

test("an abort rejects with the signal's reason, after the cleanup", async () => {
  const log = []
  const controller = new AbortController()
  const held = logged(log, "a", 1).use(() => Effect.never)
  const run = runPromise(held, controller)
  controller.abort("enough")
  await expect(run).rejects.toBe("enough")
  expect(log).toEqual(["open a", "close a"])
})

test("an abort from inside the Effect's first step is not missed", async () => {
  const controller = new AbortController()
  const aborting = Effect.suspend(() => (controller.abort("enough"), Effect.delay(Effect.succeed("missed"), 5)))
  await expect(runPromise(aborting, controller)).rejects.toBe("enough")
})

test("leaves no listener on a signal that outlives it", async () => {
  const { signal } = new AbortController()
  await runPromise(Effect.yieldNow, { signal })
  await runPromise(Effect.void, { signal })
  expect(getEventListeners(signal, "abort")).toEqual([])
})

test("refuses what is not an Effect or not a signal", () => {
  expect(() => runPromise(Promise.resolve())).toThrow("effect must be an Effect")
  expect(() => runPromise(Effect.void, { signal: new AbortController() })).toThrow("signal must be an AbortSignal")
})
