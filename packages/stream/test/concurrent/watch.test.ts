import * as Effect from "effect/Effect"
import { getEventListeners } from "node:events"
import { Stream } from "millrace"
import { expect, test } from "vitest"
import { play, record } from "../operators/marbles.ts"
import { bracketed, failAfter } from "../support/probes.ts"
import { outcomeOf } from "../support/simulate.ts"

const source = play("a@10 b@30 c@50 end@60")

test.each([
  ["interruptWhen ends in the middle of a pull", source.interruptWhen(Effect.sleep(20)), "a@10 end@20"],
  ["interruptWhen fails as its Effect does", source.interruptWhen(failAfter(20, "no")), "a@10 !no@20"],
  ["interruptWhen stops its Effect at the end", source.interruptWhen(Effect.sleep(999)), "a@10 b@30 c@50 end@60"],
  ["haltWhen lets the pull finish", source.haltWhen(Effect.sleep(20)), "a@10 b@30 end@30"],
  ["haltWhen fails after the pull", source.haltWhen(failAfter(20, "no")), "a@10 b@30 !no@30"],
  ["haltWhen pulls nothing if it is too late already", source.haltWhen(Effect.void), "end@0"],
  ["drainFork outlasts its background", source.drainFork(play("x@5 end@6")), "a@10 b@30 c@50 end@60"],
  ["drainFork fails with its background", source.drainFork(play("x@5 !no@20")), "a@10 !no@20"],
])("%s", async (_, stream, output) => expect(await record(stream)).toBe(output))

test("drainFork releases an endless background at the end", async () => {
  const log = []
  expect(await record(play("end@25").drainFork(bracketed(log, "beat", Stream.tick(10), 5)))).toBe("end@30")
  expect(log).toEqual(["open beat", "close beat"])
})

test("drainFork keeps a failing release of its background", async () => {
  const { reasons } = await outcomeOf(play("end@25").drainFork(Stream.never.ensuring(Effect.die("leak"))))
  expect(reasons).toEqual([{ die: "leak" }])
})

test("drainFork keeps a release of its background that failed while the consumer was busy with its last element", async () => {
  const both = play("a@0").drainFork(play("end@10").ensuring(Effect.die("leak")))
  expect((await outcomeOf(both.tap(() => Effect.sleep(100)).take(1))).reasons).toEqual([{ die: "leak" }])
})

test("abortOn starts nothing if its signal is aborted already", async () => {
  const log = []
  expect([await record(bracketed(log, "a", source).abortOn(AbortSignal.abort("enough"))), log]).toEqual([
    "!enough@0",
    [],
  ])
})

test("abortOn gives no element after the abort, even from a source that never waits", async () => {
  const controller = new AbortController()
  const numbers = Stream.range(1, Infinity).abortOn(controller.signal)
  expect(await record(numbers.map((n) => (n === 2 && controller.abort("enough"), n)))).toBe("1@0 2@0 !enough@0")
})

test("abortOn leaves no listener on a signal that outlives the run", async () => {
  const { signal } = new AbortController()
  await record(source.abortOn(signal))
  await record(source.abortOn(signal).take(1))
  expect(getEventListeners(signal, "abort")).toEqual([])
})
