import * as Effect from "effect/Effect"
import { Resource, Stream } from "millrace"
import { describe, expect, test } from "vitest"
import { play, record } from "../operators/marbles.ts"
import { after, bracketed, upTo } from "../support/probes.ts"
import { outcomeOf, simulate } from "../support/simulate.ts"

const leaky = (error, stream) =>
  Stream.fromResource(Resource.make(Effect.void, () => Effect.fail(error))).flatMap(() => stream)

describe("merge", () => {
  test.each([
    ["both", "a@0 x@10 b@20 y@40 end@50"],
    ["either", "a@0 x@10 b@20 end@30"],
    ["left", "a@0 x@10 b@20 end@30"],
    ["right", "a@0 x@10 b@20 y@40 end@50"],
  ])("emits elements as they come, until %s has ended", async (haltStrategy, output) => {
    expect(await record(play("a@0 b@20 end@30").merge(play("x@10 y@40 end@50"), { haltStrategy }))).toBe(output)
  })

  test("a failure comes after what was produced, and releases the other side", async () => {
    const log = []
    const merged = play("a@0 b@10 !boom@20").merge(bracketed(log, "other", play("x@5 y@30")))
    expect(await record(merged, 100)).toBe("a@0 x@100 b@200 !boom@300")
    expect(log).toEqual(["open other", "close other"])
  })

  test("a side that is always ready does not starve the other", async () => {
    const merged = Stream.make("a").forever().merge(Stream.make("b").forever())
    const letters = await merged.take(100).toArray()
    expect(letters.filter((letter) => letter === "b").length).toSatisfy((count) => count >= 45 && count <= 55)
  })

  test("a side that is always ready does not starve one that waits", async () => {
    const merged = Stream.make("busy")
      .forever()
      .merge(Stream.fromEffect(after(1, "late")))
    expect(
      await merged
        .filter((word) => word === "late")
        .take(1)
        .toArray(),
    ).toEqual(["late"])
  })

  test("keeps the failing releases of both sides", async () => {
    const { reasons } = await outcomeOf(leaky("left", play("a@1")).merge(leaky("right", Stream.never)).take(1))
    expect(reasons.map(({ die }) => die).toSorted()).toEqual(["left", "right"])
  })

  test("keeps a failing release of a side that ended after the other had failed", async () => {
    const merged = play("a@0 !boom@20").merge(Stream.never.ensuring(Effect.die("leak")))
    expect((await outcomeOf(merged)).reasons).toEqual([{ fail: "boom" }, { die: "leak" }])
  })

  test("keeps a release that fails in the background while the other side's failure waits for the consumer", async () => {
    const slowLeak = play("end@10").ensuring(Effect.delay(Effect.die("leak"), 20))
    const merged = play("a@0 !boom@20")
      .merge(slowLeak)
      .tap(() => Effect.sleep(100))
    expect((await outcomeOf(merged)).reasons).toEqual([{ fail: "boom" }, { die: "leak" }])
  })

  test("keeps a release that failed in the background when the consumer then leaves", async () => {
    const merged = play("a@0").merge(play("end@10").ensuring(Effect.die("leak")))
    expect((await outcomeOf(merged.tap(() => Effect.sleep(100)).take(1))).reasons).toEqual([{ die: "leak" }])
  })
})

describe("a concurrent flatMap", () => {
  test("runs eight generators that each wait at the same time", async () => {
    let waiting = 0
    let open
    const allWaiting = new Promise((resolve) => (open = resolve))
    async function* generator(n) {
      if (++waiting === 8) open()
      await allWaiting
      yield n
    }
    const results = await Stream.range(1, 8)
      .flatMap((n) => Stream.from(generator(n)), { concurrency: 8 })
      .toArray()
    expect(results.toSorted()).toEqual(upTo(8))
  })

  test("takes 100 ms for eight streams of 100 ms, and 200 for nine", async () => {
    const run = (count) =>
      record(Stream.range(1, count).flatMap((n) => Stream.fromEffect(after(100, n)), { concurrency: 8 }))
    expect([await run(8), await run(9)]).toEqual([
      expect.stringMatching(/8@100 end@100$/),
      expect.stringMatching(/8@100 9@200 end@200$/),
    ])
  })

  test("starts the next stream only when an earlier one has been released", async () => {
    const log = []
    const inner = (n) => bracketed(log, `${n}`, Stream.fromEffect(after(n === 1 ? 10 : 100, n)), 20)
    expect(await record(Stream.range(1, 3).flatMap(inner, { concurrency: 2 }))).toBe("1@10 2@100 3@130 end@150")
    expect(log).toEqual(["open 1", "open 2", "close 1", "open 3", "close 2", "close 3"])
  })

  test("keeps the outer resource until the inner streams are released", async () => {
    const log = []
    const outer = bracketed(log, "outer", Stream.make(1))
    await record(outer.flatMap(() => bracketed(log, "inner", play("a@50 end@60"), 5), { concurrency: 2 }))
    expect(log).toEqual(["open outer", "open inner", "close inner", "close outer"])
  })

  test("keeps an inner resource until a slow consumer has used its element", async () => {
    const log = []
    const handles = Stream.make("a", "b").flatMap((name) => bracketed(log, name, Stream.make(name)), { concurrency: 2 })
    await simulate(
      handles.runForEach((name) =>
        Effect.delay(
          Effect.sync(() => log.push(`use ${name}`)),
          50,
        ),
      ),
    )
    expect(log).toEqual(["open a", "open b", "use a", "close a", "use b", "close b"])
  })

  test.each([3, "unbounded"])(
    "with a concurrency of %s reads a bounded way ahead of a stalled consumer",
    async (concurrency) => {
      let produced = 0
      const inner = () => Stream.range(1, Infinity).map(() => produced++)
      await record(Stream.range(1, Infinity).flatMap(inner, { concurrency, bufferSize: 5 }).take(1), 1000)
      expect(produced).toBeLessThanOrEqual(1 + 5 + 3)
    },
  )

  test("a failure of the outer stream interrupts the inner ones", async () => {
    const results = play("a@0 !boom@20").flatMap(() => play("x@10 y@30"), { concurrency: 2 })
    expect(await record(results)).toBe("x@10 !boom@20")
  })
})

test("mergeAll runs every stream at once unless it is given a limit", async () => {
  const streams = [30, 20, 5].map((millis) => Stream.fromEffect(after(millis, millis)))
  expect(await record(Stream.mergeAll(streams))).toBe("5@5 20@20 30@30 end@30")
  expect(await record(Stream.mergeAll(streams, { concurrency: 2 }))).toBe("20@20 5@25 30@30 end@30")
  expect(await record(Stream.mergeAll([]))).toBe("end@0")
})

describe("switchMap", () => {
  const echoes = (letter) => Stream.range(1, 3).mapEffect((n) => after(10, letter + n))

  test.each([
    [
      "leaves a stream for the next, and lets the last finish",
      "a@0 b@25 end@26",
      {},
      "a1@10 a2@20 b1@35 b2@45 b3@55 end@55",
    ],
    ["waits for the outer end", "a@0 end@100", {}, "a1@10 a2@20 a3@30 end@100"],
    ["fails at once with the outer stream", "a@0 !boom@15", {}, "a1@10 !boom@15"],
    [
      "with concurrency, leaves the oldest",
      "a@0 b@3 c@15 end@15",
      { concurrency: 2 },
      "a1@10 b1@13 b2@23 c1@25 b3@33 c2@35 c3@45 end@45",
    ],
  ])("%s", async (_, input, options, output) =>
    expect(await record(play(input).switchMap(echoes, options))).toBe(output),
  )

  test("releases a stream before it starts the next", async () => {
    const log = []
    const switched = play("a@0 b@10 end@10").switchMap((name) =>
      bracketed(log, name, Stream.fromEffect(after(50, name)), 20),
    )
    expect(await record(switched)).toBe("b@80 end@100")
    expect(log).toEqual(["open a", "close a", "open b", "close b"])
  })

  test("switches away from an endless stream, after the bufferSize elements that it had produced", async () => {
    const switched = play("a@0 b@15 end@15").switchMap((letter) => Stream.make(letter).forever(), { bufferSize: 2 })
    expect(await record(switched.take(6), 10)).toBe("a@0 a@10 a@20 a@30 b@40 b@50 end@60")
  })

  test("a release that fails at a switch fails the stream", async () => {
    const { reasons } = await outcomeOf(play("a@0 b@10").switchMap((name) => leaky(name, Stream.never)))
    expect(reasons).toEqual([{ die: "a" }])
  })
})
