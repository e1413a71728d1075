import * as Effect from "effect/Effect"
import * as PubSub from "effect/PubSub"
import * as Queue from "effect/Queue"
import { OverflowError, Stream } from "millrace"
import { getEventListeners } from "node:events"
import { describe, expect, test } from "vitest"
import { logged, upTo } from "../support/probes.ts"
import { outcomeOf, simulate } from "../support/simulate.ts"

const overflow = [{ fail: expect.any(OverflowError) }]

describe("callback", () => {
  const flood = (count: number, options?) =>
    Stream.callback(
      (queue) =>
        Effect.map(
          Effect.sleep(1),
          () => (upTo(count).forEach((n) => Queue.offerUnsafe(queue, n)), Queue.endUnsafe(queue)),
        ),
      options,
    )

  test("holds 1,024 elements, and fails after them on one more", async () => {
    expect(await outcomeOf(flood(1024))).toEqual({ items: upTo(1024), reasons: [] })
    expect(await outcomeOf(flood(1025))).toEqual({ items: upTo(1024), reasons: overflow })
  })

  test("loses elements only as a strategy says", async () => {
    expect((await outcomeOf(flood(5, { bufferSize: 2, strategy: "dropping" }))).items).toEqual([1, 2])
    expect((await outcomeOf(flood(5, { bufferSize: 2, strategy: "sliding" }))).items).toEqual([4, 5])
    const patient = Stream.callback((queue) => Effect.andThen(Queue.offerAll(queue, upTo(5)), Queue.end(queue)), {
      bufferSize: 2,
      strategy: "suspend",
    })
    expect((await outcomeOf(patient)).items).toEqual(upTo(5))
  })

  test("fails, and does not hang, when its set-up fails", async () => {
    expect((await outcomeOf(Stream.callback(() => Effect.fail("no")))).reasons).toEqual([{ fail: "no" }])
  })

  test("stops its set-up before releasing what that acquired", async () => {
    const log: Array<string> = []
    const producing = (queue) =>
      Effect.ensuring(
        Effect.andThen(Queue.offer(queue, 1), Effect.never),
        Effect.sync(() => log.push("stop")),
      )
    await outcomeOf(Stream.callback((queue) => Effect.andThen(logged(log, "socket"), producing(queue))).take(1))
    expect(log).toEqual(["open socket", "stop", "close socket"])
  })

  test("a failure while a batch waits on it is seen once, after the batch", async () => {
    const source = Stream.callback<number, string>((queue) =>
      Effect.andThen(Queue.offer(queue, 1), Effect.delay(Queue.fail(queue, "no"), 10)),
    )
    expect(await outcomeOf(source.groupedWithin(5, 100).catch((error) => Stream.make(error)))).toEqual({
      items: [[1], "no"],
      reasons: [],
    })
  })
})

describe("fromEventListener", () => {
  const burst = async (options) => {
    const target = new EventTarget()
    const fire = Effect.delay(
      Effect.sync(() => upTo(5).forEach((n) => target.dispatchEvent(Object.assign(new Event("n"), { n })))),
      1,
    )
    const events = Stream.fromEventListener<{ n: number }>(target, "n", options)
      .map(({ n }) => n)
      .tap(() => Effect.sleep(1))
    const outcome = await outcomeOf(events.drainFork(Stream.fromEffect(fire)).interruptWhen(Effect.sleep(100)))
    expect(getEventListeners(target, "n")).toEqual([])
    return outcome
  }

  test("fails after what it holds when it overflows, unless told what to lose", async () => {
    expect(await burst({ bufferSize: 2 })).toEqual({ items: [1, 2, 3], reasons: overflow })
    expect(await burst({ bufferSize: 2, strategy: "sliding" })).toEqual({ items: [1, 4, 5], reasons: [] })
    expect(await burst({ once: true })).toEqual({ items: [1], reasons: [] })
  })
})

test("fromQueue takes only what is asked for", async () => {
  const program = Effect.gen(function* () {
    const queue = yield* Queue.unbounded<number>()
    yield* Queue.offerAll(queue, upTo(5))
    return [yield* Stream.fromQueue(queue).take(2).runCollect(), yield* Queue.size(queue)]
  })
  expect(await simulate(program)).toEqual([[1, 2], 3])
})

test("runIntoQueue stops when the queue is shut down", async () => {
  const program = Effect.gen(function* () {
    const queue = yield* Queue.bounded<number>(2)
    yield* Effect.forkChild(Effect.delay(Queue.shutdown(queue), 5))
    return yield* Stream.range(1, Infinity).runIntoQueue(queue)
  })
  expect(await simulate(program)).toBeUndefined()
})

test("fromPubSub ends when the PubSub is shut down", async () => {
  const program = Effect.gen(function* () {
    const hub = yield* PubSub.bounded<number>(4)
    yield* Effect.forkChild(
      Effect.andThen(Effect.delay(PubSub.publish(hub, 1), 1), Effect.delay(PubSub.shutdown(hub), 1)),
    )
    return yield* Stream.fromPubSub(hub).runCollect()
  })
  expect(await simulate(program)).toEqual([1])
})
