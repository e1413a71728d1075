import { setImmediate as turn } from "node:timers/promises"
import { runPromise } from "@millrace/resource"
import { Collector, Stream } from "@millrace/stream"
import { Events, Series, Window } from "@millrace/timeseries"
import * as Effect from "effect/Effect"
import fc from "fast-check"
import { describe, expect, it, vi } from "vitest"
import { z } from "zod"
import { Durable } from "../src/index.ts"
import { memory, options, sourceOf, withRestarts } from "./support/memory.ts"
import { runPart } from "./support/stop.ts"

const upTo = (count) => Array.from({ length: count }, (_, n) => n)
const key = (point) => point.key
const time = (point) => point.time
const side = { key, time }
const late = "drop"

async function slowly(point) {
  for (let turns = point.time % 3; turns > 0; turns--) await turn()
  return { ...point, value: point.value + 1 }
}

const joined = (left, right, how) => {
  const rules = { left: side, right: side, from: -2, to: 3, how, grace: 50, late }
  const pairs = left instanceof Durable ? left.join(right, rules) : left.through(Events.join(right, rules))
  return pairs.map(([a, b]) => ({ ...(a ?? b), value: (a?.value ?? 0) - (b?.value ?? 0) }))
}

/** Each takes points to points, in a job or on a stream. `other` is a second input. */
const steps = {
  flatMap: (rows) => rows.flatMap((point) => upTo(point.time % 3).map((value) => ({ ...point, value }))),
  decode: (rows) => rows.decode(z.object({ key: z.number(), time: z.number(), value: z.number() })),
  mapPromise: (rows) => rows.mapPromise(slowly, { concurrency: 3 }),
  keyedPromise: (rows) => rows.mapPromise(slowly, { concurrency: 2, key, retry: 1 }),
  mapEffect: (rows) => rows.mapEffect((point) => Effect.promise(() => slowly(point))),
  accumulate: (rows) => rows.mapAccumByKey({ key, initial: () => 0, step: (n, p) => [n + 1, [{ ...p, value: n }]] }),
  distinct: (rows) => rows.through(Events.distinct({ key, time, within: 2, grace: 3, late })),
  reorder: (rows) => rows.through(Series.reorder(4, { key, late })).through(Series.delta({ key })),
  window: (rows) =>
    rows
      .through(
        Window.aggregate({ window: Window.tumbling(4), key, time, late, collect: Collector.sum((p) => p.value) }),
      )
      .map((result) => ({ key: result.key, time: result.start, value: result.value })),
  join: (rows, other) => joined(rows, other, "full"),
  joinAsRight: (rows, other) => joined(other.mapPromise(slowly, { concurrency: 2 }), rows, "left"),
}

it("gives the results of a stream for any chain of steps, wherever it is restarted", async () => {
  const points = fc
    .array(fc.tuple(fc.nat(2), fc.nat(9)), { maxLength: 20, size: "max" })
    .map((pairs) => pairs.map(([k, value], n) => ({ key: k, time: n, value })))
  const chain = fc.array(fc.constantFrom(...Object.keys(steps)), { minLength: 1, maxLength: 4 })
  const property = fc.asyncProperty(points, points, chain, fc.integer({ min: 1, max: 4 }), async (a, b, names, n) => {
    const build = (from) => names.reduce((rows, name) => steps[name](rows, from(b)), from(a))
    expect(await withRestarts(build(sourceOf), n)).toEqual(await build(Stream.from).toArray())
  })
  await fc.assert(property, { seed: 17, numRuns: 200 })
})

describe("an async step", () => {
  it("is committed with calls under way, and repeats only those, with the same ids", async () => {
    // Row 4 gets its place when row 0 leaves. On a moving clock, a time slice could end between that and its call.
    using _ = vi.spyOn(performance, "now").mockReturnValue(0)
    const { output, rows } = memory()
    const calls = []
    const job = (hangs) =>
      sourceOf(upTo(8)).mapPromise(
        async (n, { id, signal }) => {
          calls.push({ n, id, signal })
          if (hangs.includes(n)) await new Promise(() => {})
          if (n === 0) await vi.waitUntil(() => calls.length >= 4, { timeout: 60_000 }).then(() => turn())
          return n
        },
        { concurrency: 4, bufferSize: 0 },
      )
    await runPart(job([1, 3, 4]), { ...options, output }, 2)
    const first = calls.splice(0)
    expect(rows).toEqual([0])
    expect(first.filter(({ signal }) => signal.aborted).map(({ n }) => n)).toEqual([1, 3, 4])

    await runPromise(job([]).run({ ...options, output }))
    expect(rows).toEqual(upTo(8))
    expect(calls.map(({ n }) => n)).toEqual([1, 3, 4, 5, 6, 7])
    expect(calls.slice(0, 3).map(({ id }) => id)).toEqual([1, 3, 4].map((n) => first[n].id))
    expect(new Set([...first, ...calls].map(({ id }) => id)).size).toBe(8)
  })

  it("keeps an id through retries and a failure before any result, and gives another job others", async () => {
    const ids = []
    const job = sourceOf([1]).mapPromise((_, { id }) => Promise.reject(ids.push(id)), { retry: 1 })
    const [one, other] = [memory(), memory()]
    for (const { output } of [one, one, other]) await runPromise(Effect.flip(job.run({ ...options, output })))
    expect(ids.map((id) => ids.indexOf(id))).toEqual([0, 0, 0, 0, 4, 4])
  })

  it("is committed in the middle of one row's results", async () => {
    const { output, rows } = memory()
    const job = sourceOf([50])
      .flatMap(upTo)
      .mapPromise(async (n) => n)
    await runPart(job, { ...options, output }, 4)
    expect(rows).toEqual(upTo(3))
  })

  it("takes results that are not data, and refuses such rows", async () => {
    const urls = sourceOf(upTo(9)).mapPromise(async (n) => new URL(`a:${n}`), { concurrency: 3 })
    expect(await withRestarts(urls.map(String), 2)).toEqual(upTo(9).map((n) => `a:${n}`))
    const twice = urls.mapPromise(async (url) => (await turn(), String(url)), { concurrency: 3 })
    await expect(withRestarts(twice, 9)).rejects.toThrow("in mapPromise, at .row, is an instance of URL")
  })

  it("gives mapError the row", async () => {
    const job = sourceOf([7]).mapPromise(() => Promise.reject("no"), { mapError: (error, row) => [error, row] })
    await expect(withRestarts(job, 9)).rejects.toEqual(["no", 7])
  })
})

it("counts the position of a row that does not decode from the start of the job", async () => {
  const job = sourceOf([1, 2, 3, "4"]).decode(z.number())
  await expect(withRestarts(job, 1)).rejects.toMatchObject({ _tag: "DecodeError", position: 3, element: "4" })
})

describe("a commit", () => {
  it("is as large as what has changed, until the changes weigh as much as the whole", async () => {
    const { output, commits } = memory()
    const job = sourceOf([...upTo(2000), ...upTo(2000)]).mapAccumByKey({
      key: Number,
      initial: () => 0,
      step: (count, n) => [count + 1, (count === 0 ? n === 1999 : n % 20 === 19) ? [n] : []],
    })
    await runPart(job, { ...options, output }, 10)
    await runPart(job, { ...options, output }, 60)
    const [whole, ...later] = commits
    const appended = later
      .slice(
        0,
        later.findIndex(({ replaces }) => replaces),
      )
      .map(({ bytes }) => bytes)
    expect(Math.max(...appended)).toBeLessThan(whole.bytes / 25)
    expect(appended.reduce((a, b) => a + b) / whole.bytes).toBeCloseTo(1, 1)
  })

  it("is a defect if the output leaves its pieces unread", async () => {
    const writer = { write: () => {}, commit: () => Effect.void }
    const opened = { load: () => Effect.succeed([]), resume: () => Effect.succeed(writer) }
    const output = Durable.output({ definition: {}, open: () => Effect.succeed(opened) })
    await expect(runPromise(sourceOf([1]).run({ ...options, output }))).rejects.toThrow("without reading")
  })
})

describe("Durable.from", () => {
  const from = (read) => Durable.from({ name: "mine", read })

  it("aborts its signal when the job stops", async () => {
    let given
    const job = from(async function* (_, signal) {
      given = signal
      yield [1, 1]
      await new Promise(() => {})
    })
    await runPart(job, { ...options, output: memory().output }, 1)
    expect(given.aborted).toBe(true)
  })

  it.each([
    [[{ n: 1 }], "[row, position]"],
    [
      [
        [1, "page"],
        [2, "page"],
      ],
      "gave two rows the position 'page'",
    ],
  ])("refuses %j", async (elements, words) => {
    const job = from(async function* () {
      yield* elements
    })
    await expect(withRestarts(job, 9)).rejects.toThrow(words)
  })
})

it("refuses at the call what a restart could not repeat", () => {
  const rows = sourceOf([])
  const timed = Window.aggregate({ window: Window.tumbling(1), collect: Collector.count() })
  expect(() => rows.through((stream) => stream)).toThrow("through: pipe")
  expect(() => rows.through(timed)).toThrow("can't use processing time")
  expect(() => rows.join(rows, { left: side, right: side, from: 0, to: 0, idle: 1 })).toThrow("can't use idle")
  expect(() => rows.join(Stream.empty, { left: side, right: side, from: 0, to: 0 })).toThrow("join: that")
  expect(() => rows.mapPromise(slowly, { unordered: true })).toThrow("can't use unordered")
  expect(() => rows.mapEffect(Effect.succeed, { concurrency: 0 })).toThrow("mapEffect: concurrency")
  expect(() => rows.decode({})).toThrow("decode: schema")
  expect(() => Durable.source({ definition: {} })).toThrow("Durable.source: open")
})
