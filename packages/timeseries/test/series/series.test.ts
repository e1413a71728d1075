import { Collector, Stream } from "@millrace/stream"
import {
  GapTooLongError,
  InvalidPointError,
  InvalidTimeError,
  LateEventError,
  Series,
  UnsortedPointError,
} from "@millrace/timeseries"
import { describe, expect, it } from "vitest"
import { HOUR, MINUTE } from "../support/calendar.ts"
import { errorOf } from "../support/outcome.ts"

const series = (...pairs) => Stream.from(pairs).map(([time, value]) => ({ time, value }))
const counting = (...values) => Stream.from(values).map((value, time) => ({ time, value }))
const pairsOf = (stream) => stream.map(({ time, value }) => [time, value]).toArray()
const valuesOf = (stream) => stream.map(({ value }) => value).toArray()

describe("cases that broke other libraries", () => {
  it("aligns two far points to every edge between them, and to none outside", async () => {
    const at = (minute) => 9 * HOUR + minute * MINUTE
    expect(await pairsOf(series([at(5), 0], [at(55), 50]).through(Series.align("10 minutes")))).toEqual(
      [10, 20, 30, 40, 50].map((minute) => [at(minute), minute - 5]),
    )
  })

  it.each(["linear", "spline"])("aligns points that are all off the edges: %s", async (method) => {
    const points = series([45_000, 100], [105_000, 200], [165_000, 300], [225_000, 400])
    expect(await pairsOf(points.through(Series.align("1 minute", { method })))).toEqual([
      [60_000, 125],
      [120_000, 225],
      [180_000, 325],
    ])
  })

  it("reads a counter's fall as a restart", async () => {
    expect(await valuesOf(counting(100, 150, 50, 80).through(Series.delta({ counter: true })))).toEqual([50, 50, 30])
  })
})

describe("rolling", () => {
  it.each([1e300, Infinity])("is as exact after %d has left the window as if it had never come", async (huge) => {
    const small = [0.1, 0.7, 0.2, 0.9, 0.4, 0.3, 0.8, 0.6, 0.5]
    const collector = Collector.all([Collector.sum(), Collector.mean(), Collector.stddev(), Collector.max()])
    const after = async (first) =>
      (await valuesOf(counting(first, ...small).through(Series.rolling(3, collector)))).slice(3)
    expect(await after(huge)).toEqual(await after(0))
    expect((await after(huge))[0][0]).toBe(1)
  })

  it("merges a few times a point, whatever its length", async () => {
    let merges = 0
    const count = Collector.make({ initial: () => 0, step: (n) => n + 1, merge: (a, b) => (merges++, a + b) })
    const points = Stream.range(1, 10_000).map((time) => ({ time, value: 0 }))
    expect((await valuesOf(points.through(Series.rolling(2000, count)))).at(-1)).toBe(2000)
    expect(merges).toBeLessThan(7 * 10_000)
  })
})

describe("fill", () => {
  const filled = (period, options, ...dates) =>
    series(...dates.map((date) => [Date.parse(date), 1]))
      .through(Series.fill(period, { method: 0, ...options }))
      .filter(({ value }) => value === 0)
      .map(({ time }) => new Date(time).toISOString().slice(0, 16))
      .toArray()

  it("keeps the beat of a series that is off the edges, and forgives jitter", async () => {
    const points = series([4, 1], [15, 1], [23, 1], [54, 1])
    expect((await pairsOf(points.through(Series.fill(10, { method: 0 })))).map(([time]) => time)).toEqual([
      4, 15, 23, 33, 43, 54,
    ])
  })

  it("keeps the local time of day when the clocks change, and adds nothing for a skipped day", async () => {
    expect(
      await filled("1 day", { zone: "Europe/Berlin" }, "2023-10-27T12:00+02:00", "2023-10-30T12:00+01:00"),
    ).toEqual(["2023-10-28T10:00", "2023-10-29T11:00"])
    expect(await filled("1 day", { zone: "Pacific/Apia" }, "2011-12-28T18:00-10:00", "2012-01-01T18:00+14:00")).toEqual(
      ["2011-12-30T04:00", "2011-12-31T04:00"],
    )
  })

  it("uses the last day of a month that is too short", async () => {
    expect(await filled("1 month", {}, "2024-01-31", "2024-04-30")).toEqual(["2024-02-29T00:00", "2024-03-31T00:00"])
  })
})

describe("single pipes", () => {
  it("a spline never overshoots a step", async () => {
    const step = series([0, 0], [10, 0], [20, 100], [30, 100]).through(Series.align(1, { method: "spline" }))
    const values = await valuesOf(step)
    expect(values).toEqual(values.toSorted((a, b) => a - b))
    expect([values[0], values[15], values[30]]).toEqual([0, 50, 100])
  })

  it("a 64-bit counter that wraps loses no small part", async () => {
    const wrapped = counting(2 ** 64 - 4096, 3).through(Series.delta({ counter: { modulus: 2 ** 64 } }))
    expect(await valuesOf(wrapped)).toEqual([4099])
  })

  it("ewma leaves a constant series as it is", async () => {
    expect(await valuesOf(counting(0.1, 0.1, 0.1, 0.1).through(Series.ewma(7)))).toEqual([0.1, 0.1, 0.1, 0.1])
  })

  it("reorder emits a point as soon as grace has passed it, and fails on one that is further behind", async () => {
    const log = []
    const points = series([5, 0], [1, 0], [12, 0], [16, 0], [3, 0]).map(
      (point) => (log.push(`in ${point.time}`), point),
    )
    const error = await errorOf(points.through(Series.reorder(10)).map(({ time }) => log.push(`out ${time}`)))
    expect(log).toEqual(["in 5", "in 1", "in 12", "out 1", "in 16", "out 5", "in 3"])
    expect(error).toBeInstanceOf(LateEventError)
    expect(error).toMatchObject({ time: 3, watermark: 6 })
  })

  it("reorder waits for a handler of late points", async () => {
    const log = []
    const late = ({ time }) => new Promise(setImmediate).then(() => log.push(`late ${time}`))
    await series([5, 0], [1, 0], [6, 0])
      .through(Series.reorder(0, { late }))
      .map(({ time }) => log.push(time))
      .toArray()
    expect(log).toEqual([5, "late 1", 6])
  })
})

const SORTED_PIPES = {
  resample: Series.resample(10, Collector.mean()),
  align: Series.align(10),
  spline: Series.align(10, { method: "spline" }),
  timeWeightedMean: Series.timeWeightedMean(10),
  fill: Series.fill(10, { method: 0 }),
  delta: Series.delta(),
  rate: Series.rate(),
  rolling: Series.rolling(10, Collector.mean()),
  ewma: Series.ewma(10),
  downsample: Series.downsample(5),
  "joinAsOf, left": Series.joinAsOf(Stream.empty),
  "joinAsOf, right": (points) => series([99, 0]).through(Series.joinAsOf(points)),
}

describe("bad input", () => {
  it.each(Object.entries(SORTED_PIPES))("%s fails on unsorted points, and names both times", async (_, pipe) => {
    const error = await errorOf(series([7, 0], [6, 0]).through(pipe))
    expect(error).toBeInstanceOf(UnsortedPointError)
    expect(error.message).toMatch(/\(6\) follows one at .*\(7\).*Series.reorder/)
  })

  it.each(Object.entries({ ...SORTED_PIPES, reorder: Series.reorder(5) }))(
    "%s fails on invalid points",
    async (_, pipe) => {
      for (const [point, type, text] of [
        [{ time: NaN, value: 1 }, InvalidTimeError, "but is NaN"],
        [{ time: -Infinity, value: 1 }, InvalidTimeError, "but is -Infinity"],
        [null, InvalidTimeError, "in null"],
        [{ time: 1, value: NaN }, InvalidPointError, "the value NaN"],
        [{ time: 1, value: "3" }, InvalidPointError, 'the value "3"'],
      ]) {
        const error = await errorOf(Stream.make(point).through(pipe))
        expect(error).toBeInstanceOf(type)
        expect(error.message).toContain(text)
      }
    },
  )

  it.each(["align", "fill", "timeWeightedMean"])("%s refuses to bridge a gap past its limit", async (name) => {
    const across = (options) =>
      series([1.7e9, 0], [1.7e12, 1]).through(Series[name]("1 hour", { method: "linear", ...options }))
    const error = await errorOf(across({}))
    expect(error).toBeInstanceOf(GapTooLongError)
    expect(error).toMatchObject({ from: 1.7e9, to: 1.7e12, limit: 100_000 })
    expect(await across({ limit: 500_000 }).take(5).toArray()).toHaveLength(5)
    expect(await across({ maxGap: "1 day" }).toArray()).toHaveLength(name === "fill" ? 2 : 0)
  })

  it.each([
    [() => Series.resample(0, Collector.sum()), "Series.resample: period must be longer than zero"],
    [() => Series.resample(1, "mean"), "Series.resample: collector must be a Collector"],
    [() => Series.align(1, { method: "cubic" }), "Series.align: method"],
    [() => Series.align(1, { zone: "Nowhere" }), '"Nowhere"'],
    [() => Series.timeWeightedMean(1, { method: "spline" }), "Series.timeWeightedMean: method"],
    [() => Series.fill(1), "Series.fill: method"],
    [() => Series.fill(1, { method: 0, maxGap: -1 }), "Series.fill: maxGap"],
    [() => Series.delta({ counter: { modulus: 0 } }), "Series.delta: counter.modulus"],
    [() => Series.delta({ counter: 256 }), "Series.delta: counter must be"],
    [() => Series.rate({ per: 0 }), "Series.rate: per"],
    [
      () =>
        Series.rolling(
          5,
          Collector.reduce((a) => a),
        ),
      "Series.rolling: collector must be a collector that merges",
    ],
    [() => Series.rolling("1 month", Collector.sum()), "Series.rolling: duration"],
    [() => Series.ewma(0), "Series.ewma: halfLife"],
    [() => Series.ewma(1, { key: "id" }), "Series.ewma: key"],
    [() => Series.downsample(1), "Series.downsample: n"],
    [() => Series.reorder(-1), "Series.reorder: grace"],
    [() => Series.joinAsOf([]), "Series.joinAsOf: that"],
  ])("refuses a wrong argument at the call: %#", (call, message) => {
    expect(call).toThrow(message)
  })
})
