import { Collector, Stream } from "@millrace/stream"
import { Series } from "@millrace/timeseries"
import fc from "fast-check"
import { describe, expect, it } from "vitest"
import { DAY, edgesOf, HOUR, MINUTE, ODD_DAYS, TICK } from "../support/calendar.ts"
import { shuffledWithin } from "../support/disorder.ts"
import { runs } from "../support/outcome.ts"

const KEYS = ["a", "b"]
const key = (point) => point.key

const edgesAround = ({ zone, around }, period) => edgesOf(period, { zone }, around - 5 * DAY, around + 12 * DAY)

/** Two interleaved series that begin just before an odd day. Some points share a time, and many lie on an edge. */
const situation = fc
  .record({
    odd: fc.constantFrom(...ODD_DAYS),
    period: fc.constantFrom(45 * MINUTE, HOUR, 2 * HOUR, "1 day"),
    maxGap: fc.constantFrom(Infinity, 2 * HOUR, 5 * HOUR),
    steps: fc.array(
      fc.tuple(fc.oneof(fc.nat(4), fc.nat(24)), fc.integer({ min: -50, max: 50 }), fc.constantFrom(...KEYS)),
      { maxLength: 40, size: "max" },
    ),
  })
  .map(({ odd, period, maxGap, steps }) => {
    let time = odd.around - 18 * HOUR
    const points = steps.map(([step, value, name]) => ({ key: name, time: (time += step * TICK), value }))
    return { points, period, maxGap, zone: odd.zone, edges: edgesAround(odd, period) }
  })

const rounded = (value) => (typeof value === "number" ? Math.round(value * 1e7 + 0.123) / 1e7 + 0 : value)
const brief = (points) => points.map(({ time, value }) => [time, rounded(value)])

/** Holds a pipe to a model of one series: with `key` over both series, and without over one. */
function agrees(pipeOf, model, situations = situation) {
  const property = fc.asyncProperty(situations, async (given) => {
    const { points, zone, maxGap } = given
    const run = (input, options) =>
      Stream.from(input)
        .through(pipeOf(given, { zone, maxGap, ...options }))
        .toArray()
    const keyed = await run(points, { key })
    for (const name of KEYS) {
      const own = points.filter((point) => point.key === name)
      const expected = brief(model(own, given))
      expect(brief(keyed.filter((point) => point.key === name))).toEqual(expected)
      if (name === KEYS[0]) expect(brief(await run(own, {}))).toEqual(expected)
    }
  })
  return fc.assert(property, runs(60))
}

/** The key, and the other options that a pipe takes. */
const only = (options, ...names) => Object.fromEntries(["key", ...names].map((name) => [name, options[name]]))
const valuesOf = (points) => points.map(({ value }) => value)
const sum = (numbers) => numbers.reduce((total, n) => total + n, 0)
const pairs = (items) => items.slice(1).map((item, i) => [items[i], item])

/** The points on either side of a time that has none, if they are close enough. */
function neighbours(points, time, maxGap) {
  const at = points.findIndex((point) => point.time > time)
  return at > 0 && points[at].time - points[at - 1].time <= maxGap ? at - 1 : undefined
}

const INTERPOLATE = {
  previous: (points, i) => points[i].value,
  linear(points, i, time) {
    const share = (time - points[i].time) / (points[i + 1].time - points[i].time)
    return points[i].value * (1 - share) + points[i + 1].value * share
  },
  // The textbook's way: slopes for a whole unbroken run, and then Hermite's basis.
  spline(points, i, time, maxGap) {
    const width = (j) => points[j + 1]?.time - points[j]?.time
    const unbroken = (j) => width(j) > 0 && width(j) <= maxGap
    const chord = (j) => (points[j + 1].value - points[j].value) / width(j)
    const endSlope = (near, far) => {
      if (!unbroken(far)) return chord(near)
      const slope =
        ((2 * width(near) + width(far)) * chord(near) - width(near) * chord(far)) / (width(near) + width(far))
      if (slope * chord(near) <= 0) return 0
      return chord(near) * chord(far) < 0 && Math.abs(slope) > 3 * Math.abs(chord(near)) ? 3 * chord(near) : slope
    }
    const slope = (j) => {
      if (!unbroken(j - 1)) return endSlope(j, j + 1)
      if (!unbroken(j)) return endSlope(j - 1, j - 2)
      const [left, right] = [2 * width(j) + width(j - 1), width(j) + 2 * width(j - 1)]
      return chord(j - 1) * chord(j) <= 0 ? 0 : (left + right) / (left / chord(j - 1) + right / chord(j))
    }
    const s = (time - points[i].time) / width(i)
    return (
      (2 * s ** 3 - 3 * s ** 2 + 1) * points[i].value +
      (3 * s ** 2 - 2 * s ** 3) * points[i + 1].value +
      ((s ** 3 - 2 * s ** 2 + s) * slope(i) + (s ** 3 - s ** 2) * slope(i + 1)) * width(i)
    )
  },
}

function valueAt(points, time, method, maxGap) {
  const exact = points.find((point) => point.time === time)
  if (exact) return [exact]
  const i = neighbours(points, time, maxGap)
  return i === undefined ? [] : [{ time, value: INTERPOLATE[method](points, i, time, maxGap) }]
}

const COUNTERS = [
  [false, (a, b) => b - a],
  [true, (a, b) => (b < a ? b : b - a)],
  [{ modulus: 128 }, (a, b) => (b - a + 128) % 128],
]

describe("each pipe gives what brute force does, around odd days and before 1970", () => {
  it("resample", () =>
    agrees(
      ({ period }, options) => Series.resample(period, Collector.toArray(), only(options, "zone")),
      (points, { edges }) =>
        pairs(edges)
          .map(([start, end]) => ({
            time: start,
            value: valuesOf(points.filter((p) => start <= p.time && p.time < end)),
          }))
          .filter(({ value }) => value.length > 0),
    ))

  it.each(["linear", "previous", "spline"])("align, %s", (method) =>
    agrees(
      ({ period }, options) => Series.align(period, { method, ...options }),
      (points, { edges, maxGap }) => edges.flatMap((edge) => valueAt(points, edge, method, maxGap)),
    ),
  )

  // Points and edges lie on ticks, so the series is straight within each tick, and sampling the middles is exact.
  it.each(["linear", "previous"])("timeWeightedMean, %s", (method) =>
    agrees(
      ({ period }, options) => Series.timeWeightedMean(period, { method, ...options }),
      (points, { edges, maxGap }) =>
        pairs(edges).flatMap(([start, end]) => {
          const middles = Array.from({ length: (end - start) / TICK }, (_, i) => start + (i + 0.5) * TICK)
          const values = valuesOf(middles.flatMap((time) => valueAt(points, time, method, maxGap)))
          return values.length === 0 ? [] : [{ time: start, value: sum(values) / values.length }]
        }),
    ),
  )

  const regular = situation.map((given) => ({
    ...given,
    points: given.points.map((point) => ({ ...point, time: given.edges.findLast((edge) => edge <= point.time) })),
    maxGap: given.period === "1 day" ? Infinity : given.maxGap,
  }))

  it.each(["linear", "previous", -1])("fill, %s", (method) =>
    agrees(
      ({ period }, options) => Series.fill(period, { method, ...options }),
      (points, { edges, maxGap }) =>
        edges.flatMap((time) => {
          const present = points.filter((point) => point.time === time)
          if (present.length > 0) return present
          if (method !== -1) return valueAt(points, time, method, maxGap)
          return neighbours(points, time, maxGap) === undefined ? [] : [{ time, value: -1 }]
        }),
      regular,
    ),
  )

  it.each(COUNTERS)("delta, with counter %j", (counter, change) =>
    agrees(
      (_, options) => Series.delta({ counter, ...only(options, "maxGap") }),
      (points, { maxGap }) =>
        pairs(points)
          .filter(([a, b]) => b.time - a.time <= maxGap)
          .map(([a, b]) => ({ time: b.time, value: change(a.value, b.value) })),
    ),
  )

  it.each(COUNTERS)("rate, with counter %j", (counter, change) =>
    agrees(
      (_, options) => Series.rate({ per: "1 hour", counter, ...only(options, "maxGap") }),
      (points, { maxGap }) =>
        pairs([...new Set(points.map(({ time }) => time))])
          .filter(([from, to]) => to - from <= maxGap)
          .map(([from, to]) => {
            const [first, last] = [from, to].map((time) => points.findIndex((point) => point.time === time))
            const changes = pairs(valuesOf(points.slice(first, last + 1))).map(([a, b]) => change(a, b))
            return { time: to, value: sum(changes) / ((to - from) / HOUR) }
          }),
    ),
  )

  it.each([HOUR, DAY])("rolling, over %i ms", (duration) =>
    agrees(
      (_, options) => Series.rolling(duration, Collector.toArray(), only(options)),
      (points) =>
        points.map(({ time }, i) => ({
          time,
          value: valuesOf(points.slice(0, i + 1).filter((point) => point.time > time - duration)),
        })),
    ),
  )

  it("ewma", () =>
    agrees(
      (_, options) => Series.ewma("2 hours", only(options)),
      (points) =>
        points.map(({ time }, i) => {
          const decay = (point) => (point === undefined ? 0 : 2 ** ((point.time - time) / (2 * HOUR)))
          const weighted = points.slice(0, i + 1).map((point, j) => point.value * (decay(point) - decay(points[j - 1])))
          return { time, value: sum(weighted) }
        }),
    ))

  it.each([2, 3, 7])("downsample, to %i", (n) =>
    agrees(
      (_, options) => Series.downsample(n, only(options)),
      (points) => {
        if (points.length <= n) return points
        const inner = points.slice(1, -1)
        const bucketOf = (i) => Math.ceil(((i + 1) * (n - 2)) / inner.length) - 1
        const buckets = Array.from({ length: n - 2 }, (_, b) => inner.filter((_point, i) => bucketOf(i) === b))
        const chosen = [points[0]]
        for (const [bucket, ahead] of pairs([...buckets, points.slice(-1)])) {
          // The sum over the next bucket stands in for its mean, and keeps the arithmetic whole.
          const a = chosen.at(-1)
          const area = (b) =>
            Math.abs(
              sum(ahead.map((c) => (b.time - a.time) * (c.value - a.value) - (c.time - a.time) * (b.value - a.value))),
            )
          chosen.push(bucket.toSorted((one, other) => area(other) - area(one))[0])
        }
        return [...chosen, points.at(-1)]
      },
      // Irregular values, since a tie between two triangles may be settled either way by rounding.
      situation.map((given) => ({
        ...given,
        points: given.points.map((point, i) => ({ ...point, time: point.time + i, value: point.value + Math.sin(i) })),
      })),
    ),
  )

  it("reorder", () =>
    agrees(
      (_, options) => Series.reorder("3 hours", { late: "drop", ...only(options) }),
      (points) =>
        points
          .filter((point, i) => points.slice(0, i).every((earlier) => earlier.time - point.time <= 3 * HOUR))
          .toSorted((a, b) => a.time - b.time),
      situation.map((given) => ({ ...given, points: shuffledWithin(given.points, 6 * HOUR, 3) })),
    ))

  it.each([[key], [undefined]])("joinAsOf, with key %s", (keyOf) => {
    const property = fc.asyncProperty(situation, async ({ points, maxGap: tolerance }) => {
      const [left, right] = [0, 1].map((side) => points.filter(({ value }) => Math.abs(value % 2) === side))
      const matches = (l, r) => keyOf?.(l) === keyOf?.(r) && r.time <= l.time && l.time - r.time <= tolerance
      const joined = Stream.from(left).through(Series.joinAsOf(Stream.from(right), { key: keyOf, tolerance }))
      expect(await joined.toArray()).toEqual(left.map((l) => [l, right.findLast((r) => matches(l, r))]))
    })
    return fc.assert(property, runs(60))
  })
})
