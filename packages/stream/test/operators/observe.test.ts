import * as Effect from "effect/Effect"
import * as Metric from "effect/Metric"
import { Stream } from "millrace"
import { expect, test } from "vitest"
import { at } from "../support/probes.ts"
import { simulate } from "../support/simulate.ts"
import { play } from "./marbles.ts"

/** The metrics of each stage, by their names less the prefix. */
const snapshot = Effect.map(Metric.snapshot, (metrics) => {
  const stages = {}
  for (const { id, attributes, state } of metrics) {
    // A counter is not registered until it first counts.
    const stage = (stages[attributes.stage] ??= { failures: 0 })
    stage[id.replace("millrace_", "")] = state.count ?? state.value
  }
  return stages
})

const withOwnRegistry = (effect) => simulate(Effect.provideService(effect, Metric.MetricRegistry, new Map()))
const metricsOf = (run) => withOwnRegistry(Effect.andThen(Effect.exit(run), snapshot))

test("counts the elements, and the time spent waiting for each side", async () => {
  const stream = Stream.range(1, 3)
    .tap(() => Effect.sleep(10))
    .observe("read")
  const { read } = await metricsOf(stream.runForEach(() => Effect.sleep(100)))
  expect(read).toEqual({ elements: 3, failures: 0, upstream_wait_ms: 30, downstream_wait_ms: 300 })
})

test("keeps stages apart, and adds up the runs of one", async () => {
  const stream = Stream.range(1, 10)
    .observe("all")
    .filter((n) => n > 7)
    .observe("kept")
  expect(await metricsOf(stream.concat(stream).runDrain())).toMatchObject({
    all: { elements: 20 },
    kept: { elements: 6 },
  })
})

test.each([
  ["a failure upstream", play("a@0 !boom@5").observe("s").runDrain(), 1],
  ["a failure behind a buffer", play("a@0 !boom@5").buffer({ capacity: 4 }).observe("s").runDrain(), 1],
  [
    "a throw upstream",
    Stream.make("1", "{")
      .map((text) => JSON.parse(text))
      .observe("s")
      .runDrain(),
    1,
  ],
  ["a failure downstream", play("a@0").observe("s").runForEach(Effect.fail), 0],
  ["an early exit", play("a@0").observe("s").runHead(), 0],
  ["an interruption", Effect.timeout(play("a@0").observe("s").runDrain(), 50), 0],
])("after %s, the counts are right", async (_, run, failures) => {
  expect((await metricsOf(run)).s).toMatchObject({ elements: 1, failures })
})

test("the lag is that of the latest element, from a number or a date", async () => {
  for (const time of [(stamp) => stamp, (stamp) => new Date(stamp)]) {
    const { s } = await metricsOf(at([100, 10], [200, 170]).observe("s", { time }).runDrain())
    expect(s.lag_ms).toBe(30)
  }
})

test("a long, fast stream is counted exactly, also while its source is silent", async () => {
  const stream = Stream.range(1, 10_007).concat(Stream.never).observe("s")
  const { s } = await withOwnRegistry(Effect.race(stream.runDrain(), Effect.delay(snapshot, 50)))
  expect(s.elements).toBe(10_007)
})

test("the lag of a long, fast stream is that of one of its last 64 elements", async () => {
  const { s } = await metricsOf(
    Stream.range(-10_007, -1)
      .observe("s", { time: (stamp) => stamp })
      .runDrain(),
  )
  expect(s.lag_ms).toSatisfy((lag) => lag >= 1 && lag <= 64)
})

test("one long wait in a fast stream counts once", async () => {
  const stream = Stream.range(1, 5000)
    .tap((n) => (n === 3333 ? Effect.sleep(70) : Effect.void))
    .observe("s")
  const { s } = await metricsOf(stream.runForEach((n) => (n === 4444 ? Effect.sleep(20) : Effect.void)))
  expect(s).toMatchObject({ elements: 5000, upstream_wait_ms: 70, downstream_wait_ms: 20 })
})
