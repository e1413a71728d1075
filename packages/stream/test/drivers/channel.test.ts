import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Sink from "effect/Sink"
import * as ES from "effect/Stream"
import { Stream } from "millrace"
import { expect, test } from "vitest"
import { at, bracketed, logged } from "../support/probes.ts"
import { outcomeOf, reasonsOf, simulate, simulateExit } from "../support/simulate.ts"

test("Effect's operators, sinks and runners take our streams", async () => {
  const numbers = Stream.range(1, 4)
  expect(ES.isStream(numbers)).toBe(true)
  expect(
    await simulate(
      numbers.pipe(
        ES.map((n) => n * 2),
        ES.zip(numbers),
        ES.take(2),
        ES.runCollect,
      ),
    ),
  ).toEqual([
    [2, 1],
    [4, 2],
  ])
  expect(await simulate(ES.run(numbers, Sink.sum))).toBe(10)
  expect(await simulate(numbers.run(Sink.take(2)))).toEqual([1, 2])
  expect(await simulate(ES.runCollect(ES.flatMap(ES.make(1, 2), (n) => Stream.range(1, n))))).toEqual([1, 1, 2])
})

test("a pull gets what is ready, up to 256, and does not wait for more", async () => {
  const sizes = (stream) => simulate(ES.runCollect(ES.map(ES.chunks(stream), (chunk) => chunk.length)))
  expect(await sizes(Stream.range(1, 600))).toEqual([256, 256, 88])
  expect(await sizes(Stream.make(1, 2).concat(at([50, 3])))).toEqual([2, 1])
})

test("a handle is not released while it is in a chunk", async () => {
  const log: Array<string> = []
  const handles = Stream.make("a", "b").flatMap((name) => Stream.fromResource(logged(log, name)))
  await simulate(ES.runForEach(handles, (name) => Effect.sync(() => log.push(`use ${name}`))))
  expect(log).toEqual(["open a", "use a", "close a", "open b", "use b", "close b"])
})

test("a pull that times out and is tried again loses nothing", async () => {
  const program = Effect.gen(function* () {
    const pull = yield* ES.toPull(at([50, "late"]))
    return [yield* Effect.timeoutOption(pull, 10), yield* pull]
  })
  expect(await simulate(program)).toEqual([Option.none(), ["late"]])
})

test("a failure passes a sink that recovers from its own", async () => {
  const forgiving = Sink.orElse(Sink.count, () => Sink.succeed(-1))
  expect(reasonsOf(await simulateExit(Stream.fail("upstream").run(forgiving)))).toEqual([{ fail: "upstream" }])
})

test("Effect's streams go into ours with their failures and finalizers", async () => {
  const log: Array<string> = []
  const theirs = ES.make(1, 2).pipe(ES.concat(ES.fail("no")), ES.ensuring(Effect.sync(() => log.push("theirs"))))
  expect(await outcomeOf(bracketed(log, "ours", Stream.from(theirs)))).toEqual({
    items: [1, 2],
    reasons: [{ fail: "no" }],
  })
  expect(await outcomeOf(Stream.make(0).concat(theirs).take(2))).toEqual({ items: [0, 1], reasons: [] })
  expect(log).toEqual(["open ours", "theirs", "close ours", "theirs"])
})
