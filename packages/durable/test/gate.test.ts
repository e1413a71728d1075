import { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Queue from "effect/Queue"
import * as TestClock from "effect/testing/TestClock"
import { expect, it } from "vitest"
import { decodeCheckpoint, durableOf, outputOf } from "../src/internal.ts"

function live(queue) {
  let position = 0
  const rows = Stream.fromQueue(queue).map((row) => (position++, row))
  return durableOf({ definition: {}, open: () => Effect.succeed({ rows, position: () => position }) })
}

function recording(commits) {
  const rows = []
  const note = (bytes) => commits.push([decodeCheckpoint(bytes).position, rows.splice(0)])
  const writer = { write: (row) => void rows.push(row), commit: (seal) => Effect.map(seal(null), note) }
  return outputOf({ definition: {}, open: () => Effect.succeed({ resume: () => Effect.succeed(writer) }) })
}

it("commits within the interval when a live source goes quiet, and then rests", async () => {
  const commits = []
  const test = Effect.gen(function* () {
    const queue = yield* Queue.unbounded()
    const job = live(queue).mapAccumByKey({ key: () => 0, initial: () => 0, step: (sum, n) => [sum + n, [sum + n]] })
    const fiber = yield* Effect.forkChild(
      job.run({ name: "live", version: 1, every: 1000, output: recording(commits) }),
    )
    const after = (millis) => Effect.map(TestClock.adjust(millis), () => commits.splice(0))
    yield* Queue.offerAll(queue, [1, 2])
    expect(yield* after(999)).toEqual([])
    expect(yield* after(1)).toEqual([[2, [1, 3]]])
    expect(yield* after(60_000)).toEqual([])
    yield* Queue.offer(queue, 4)
    expect(yield* after(1000)).toEqual([[3, [7]]])
    yield* Queue.offer(queue, 5)
    yield* Fiber.interrupt(fiber)
    expect(yield* after(60_000)).toEqual([])
  })
  await Effect.runPromise(Effect.provide(test, TestClock.layer()))
})
