import * as Effect from "effect/Effect"
import { Either, Stream } from "millrace"
import { expect, test } from "vitest"
import { play, recording } from "../operators/marbles.ts"
import { bracketed, failAfter, logged, upTo } from "../support/probes.ts"
import { now, reasonsOf, simulate, simulateExit } from "../support/simulate.ts"

const collect = (stream) => stream.runCollect()
const stalled = (log) => (stream) =>
  Effect.scoped(
    Effect.andThen(
      logged(log, "branch"),
      stream.runForEach(() => Effect.never),
    ),
  )

test("one pass feeds every consumer, and the results keep the shape", async () => {
  const log = []
  const source = bracketed(log, "source", Stream.range(1, 100))
  expect(await simulate(source.fanOut([collect, (all) => all.runSum()]))).toEqual([upTo(100), 5050])
  expect(log).toEqual(["open source", "close source"])
  expect(await simulate(source.fanOut({ count: (all) => all.runCount() }))).toEqual({ count: 100 })
})

test("a consumer that starts late misses nothing", async () => {
  const late = (stream) => Effect.delay(collect(stream), 100)
  expect(await simulate(Stream.range(1, 50).fanOut([collect, late]))).toEqual([upTo(50), upTo(50)])
})

test.each([
  [0, "a@0 b@0 c@10 d@20 e@30 end@40"],
  [2, "a@0 b@0 c@0 d@0 e@10 end@20"],
])("with a buffer of %d, the slowest sets the pace", async (buffer, quick) => {
  const both = Stream.from("abcde").fanOut([(all) => recording(all), (all) => recording(all, 10)], { buffer })
  expect(await simulate(both)).toEqual([quick, "a@0 b@10 c@20 d@30 e@40 end@50"])
})

test.each([
  ["has had enough, though its Effect goes on", (stream) => Effect.andThen(stream.runHead(), Effect.sleep(1000))],
  ["finishes without reading", () => Effect.void],
])("a consumer that %s holds nobody back", async (_, leaver) => {
  const [, finishedAt] = await simulate(
    Stream.range(1, 100).fanOut([leaver, (all) => Effect.andThen(all.runDrain(), now)]),
  )
  expect(finishedAt).toBe(0)
})

test("an endless source stops when all have left, and never starts for nobody", async () => {
  let pulled = 0
  const source = Stream.range(1, Infinity).map((n) => (pulled++, n))
  expect(await simulate(source.fanOut([]))).toEqual([])
  expect(pulled).toBe(0)
  const firsts = [3, 40].map((n) => (all) => collect(all.take(n)))
  expect(await simulate(source.fanOut(firsts, { buffer: 4 }))).toEqual([upTo(3), upTo(40)])
  expect(pulled).toBeLessThanOrEqual(40 + 4 + 1)
})

test.each(["fail", "result"])(
  "in %s mode, a failing source tears down a branch that is blocked on a full buffer",
  async (mode) => {
    const log = []
    const source = bracketed(log, "source", play("a@0 b@0 c@0 !boom@20"))
    const exit = await simulateExit(source.fanOut([collect, stalled(log)], { buffer: 2, mode }))
    expect(reasonsOf(exit)).toEqual([{ fail: "boom" }])
    expect(log.slice(2)).toEqual(["close branch", "close source"])
  },
)

test("a consumer's failure interrupts the others at once, before the source is released", async () => {
  const log = []
  const run = bracketed(log, "source", Stream.range(1, 99)).fanOut([stalled(log), () => failAfter(20, "no")])
  expect(await simulate(Effect.all([Effect.flip(run), now]))).toEqual(["no", 20])
  expect(log).toEqual(["open branch", "open source", "close branch", "close source"])
})

test("in result mode each consumer has its own error, but a defect stops all", async () => {
  const run = (failure) =>
    Stream.range(1, 99).fanOut([(all) => all.runForEach(failure), (all) => all.runCount()], { mode: "result" })
  expect(await simulate(run(Effect.fail))).toEqual([Either.left(1), Either.right(99)])
  expect(reasonsOf(await simulateExit(run(Effect.die)))).toEqual([{ die: 1 }])
})

test("the failing releases of the source and of an interrupted consumer are kept beside the failure", async () => {
  const leaky = (stream) => Effect.ensuring(collect(stream), Effect.die("consumer"))
  const run = play("a@0")
    .ensuring(Effect.die("source"))
    .fanOut([leaky, () => failAfter(20, "no")])
  expect(reasonsOf(await simulateExit(run))).toEqual([{ fail: "no" }, { die: "consumer" }, { die: "source" }])
})

test("a consumer that throws, or runs its stream twice, fails the run", async () => {
  const source = Stream.range(1, 99)
  await expect(simulate(source.fanOut([collect, () => JSON.parse("{")]))).rejects.toThrow(SyntaxError)
  await expect(simulate(source.fanOut([(all) => collect(all.concat(all))]))).rejects.toThrow(/fanOut.*once/)
})

test("consumers in a Map are refused, not taken for none", () => {
  expect(() => Stream.empty.fanOut(new Map([["all", collect]]))).toThrow("fanOut: consumers must be")
})
