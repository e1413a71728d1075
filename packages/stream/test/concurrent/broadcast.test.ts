import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import { Stream } from "millrace"
import { describe, expect, test } from "vitest"
import { play, recording } from "../operators/marbles.ts"
import { after, bracketed, upTo } from "../support/probes.ts"
import { now, reasonsOf, simulate, simulateExit } from "../support/simulate.ts"

/** What each subscriber gives, when they all use the stream that `made` gives. */
const subscribing = (made, ...subscribers) =>
  simulate(
    Effect.flatMap(made, (stream) => Effect.forEach(subscribers, (each) => each(stream), { concurrency: "unbounded" })),
  )
const from =
  (time, { take = Infinity, pause = 0 } = {}) =>
  (stream) =>
    Effect.andThen(time > 0 ? Effect.sleep(time) : Effect.void, recording(stream.take(take), pause))
const collect = (stream) => stream.runCollect()

describe.each(["broadcast", "share"])("%s", (method) => {
  test("the first subscribers see every element of a source that never waits", async () => {
    expect(await subscribing(Stream.range(1, 99)[method]({ capacity: 2 }), collect, collect)).toEqual([
      upTo(99),
      upTo(99),
    ])
  })

  test("can be zipped with itself", async () => {
    const differences = (stream) => collect(stream.zipWith(stream.drop(1), (a, b) => b - a))
    expect(await subscribing(Stream.make(1, 4, 9)[method]({ capacity: 2 }), differences)).toEqual([[3, 5]])
  })

  test("a later subscriber sees what comes from then on, and the failure reaches all", async () => {
    const seen = await subscribing(play("a@10 b@20 !boom@30")[method]({ capacity: 4 }), from(0), from(15))
    expect(seen).toEqual(["a@10 b@20 !boom@30", "b@20 !boom@30"])
  })

  test("replay gives a later subscriber the latest first, even more than its capacity", async () => {
    const made = play("a@1 b@2 c@3 d@4 e@20 end@30")[method]({ capacity: 1, replay: 3 })
    expect((await subscribing(made, from(0), from(10)))[1]).toBe("b@10 c@10 d@10 e@20 end@30")
  })

  test("the slowest sets the pace until it leaves", async () => {
    const made = Stream.from("abcdef")[method]({ capacity: 1 })
    const [quick] = await subscribing(made, from(0), from(0, { take: 2, pause: 10 }))
    expect(quick).toBe("a@0 b@0 c@0 d@10 e@20 f@20 end@20")
  })

  test.each([
    ["dropping", "a@1 b@101 end@201"],
    ["sliding", "a@1 d@101 end@201"],
  ])("with %s, a slow subscriber loses elements and holds nobody back", async (strategy, slow) => {
    const made = play("a@1 b@2 c@3 d@4 end@5")[method]({ capacity: 1, strategy })
    expect(await subscribing(made, from(0), from(0, { pause: 100 }))).toEqual(["a@1 b@2 c@3 d@4 end@5", slow])
  })

  test("a release that fails is not lost", async () => {
    const made = play("a@1").ensuring(Effect.die("leak"))[method]({ capacity: 1 })
    expect(reasonsOf(await simulateExit(Effect.flatMap(made, (stream) => stream.runHead())))).toEqual([{ die: "leak" }])
  })

  test("a run after the scope has closed fails, and does not hang", async () => {
    const stream = await simulate(Stream.never[method]({ capacity: 1 }))
    await expect(simulate(collect(stream))).rejects.toThrow(/after/)
  })
})

describe("broadcast alone", () => {
  test.each([
    ["end", "end@50"],
    ["!boom", "!boom@50"],
  ])("a subscriber who comes after the %s is told at once", async (ending, seen) => {
    expect(await subscribing(play(`a@1 ${ending}@2`).broadcast({ capacity: 4 }), from(50))).toEqual([seen])
  })

  test("runs with nobody listening, until the scope closes", async () => {
    const log = []
    const made = bracketed(log, "source", play("a@10 b@20 c@30 d@40")).broadcast({ capacity: 1 })
    expect(await subscribing(made, from(0, { take: 1 }), from(35, { take: 1 }))).toEqual(["a@10 end@10", "d@40 end@40"])
    expect(log).toEqual(["open source", "close source"])
  })
})

describe("share alone", () => {
  /** Counts from 1 in each run, every 10 ms, and logs when each run starts and has been released. */
  function counting(log, closing = 0) {
    const note = (line) => Effect.map(now, (time) => log.push(`${line}@${time}`))
    const numbers = Stream.range(1, Infinity).mapEffect((n) => after(10, n))
    return Stream.unwrap(Effect.as(note("start"), numbers)).ensuring(Effect.delay(note("stop"), closing))
  }

  test("starts with the first subscriber, stops with the last, and starts again with the next", async () => {
    const log = []
    const seen = await subscribing(
      counting(log).share({ capacity: 1 }),
      from(5, { take: 2 }),
      from(20, { take: 2 }),
      from(100, { take: 1 }),
    )
    expect(seen).toEqual(["1@15 2@25 end@25", "2@25 3@35 end@35", "1@110 end@110"])
    expect(log).toEqual(["start@5", "stop@35", "start@100", "stop@110"])
  })

  test("keeps the source for idleTimeToLive after the last has left", async () => {
    const log = []
    const made = counting(log).share({ capacity: 1, idleTimeToLive: 25 })
    const seen = await subscribing(made, ...[0, 33, 100].map((time) => from(time, { take: 1 })))
    expect(seen).toEqual(["1@10 end@10", "4@40 end@40", "1@110 end@110"])
    expect(log).toEqual(["start@0", "stop@65", "start@100", "stop@110"])
  })

  test("does not start the source again until its last run has been released", async () => {
    const log = []
    await subscribing(counting(log, 50).share({ capacity: 1 }), from(0, { take: 1 }), from(20, { take: 1 }))
    expect(log).toEqual(["start@0", "stop@60", "start@60", "stop@120"])
  })

  test.each([
    ["alone", {}, 1],
    ["beside another", {}, 2],
    ["with idleTimeToLive", { idleTimeToLive: "1 minute" }, 1],
  ])("a subscriber that retries %s gets a new run of a source that has failed", async (_, options, count) => {
    let runs = 0
    const flaky = Stream.suspend(() => (++runs === 1 ? play("!boom@10") : Stream.fromEffect(after(10, "ok"))))
    const retrying = (stream) => recording(stream.retry(Schedule.recurs(1)))
    expect(await subscribing(flaky.share({ capacity: 1, ...options }), ...Array(count).fill(retrying))).toEqual(
      Array(count).fill("ok@20 end@20"),
    )
  })
})

test("the scope of a shared stream waits for a release that a subscriber has begun", async () => {
  const source = Stream.make(1).concat(Stream.never).ensuring(Effect.sleep(50))
  const program = Effect.gen(function* () {
    const shared = yield* source.share({ capacity: 1 })
    yield* Effect.forkDetach(shared.take(1).runDrain())
    yield* Effect.sleep(20)
  })
  expect(await simulate(Effect.tap(Effect.andThen(Effect.scoped(program), now), () => Effect.sleep(100)))).toBe(50)
})
