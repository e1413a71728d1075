// The job whose checkpoint is in ../fixtures/format-1. Neither may change: together they stand for a user's job that was
// stopped under an old release. A new collector or kind of state gets a new fixture.
import { Collector as C } from "@millrace/stream"
import { Window } from "@millrace/timeseries"
import * as Option from "effect/Option"
import * as Result from "effect/Result"

export const columns = { day: "time", sensor: "string", value: "number" }

const value = (row) => row.value
const byValue = (a, b) => a.value - b.value
const isHigh = (row) => row.value > 5

export const merging = {
  toArray: C.toArray(),
  toSet: C.mapping((row) => [row.sensor, Math.round(row.value)], C.toSet()),
  toMap: C.toMap(isHigh, value, Math.max),
  join: C.mapping(value, C.join("/")),
  groupBy: C.groupBy((row) => [isHigh(row)], C.count()),
  page: C.page(1, 2),
  sample: C.sample(100).map((rows) => rows.toSorted((a, b) => a.day - b.day || byValue(a, b))),
  topK: C.topK(1, byValue),
  count: C.count(),
  sum: C.sum(value),
  mean: C.mean(value),
  min: C.min(value),
  max: C.max(value),
  stddev: C.stddev(value),
  quantile: C.quantile(0.3, value),
  approxQuantile: C.approxQuantile(0.3, value),
  first: C.first(),
  last: C.last(),
  nth: C.nth(2),
  find: C.find(isHigh),
  findLast: C.findLast(isHigh),
  findIndex: C.findIndex(isHigh),
  minBy: C.minBy(byValue),
  maxBy: C.maxBy(byValue),
  only: C.only().map(Result.mapError((error) => error.found)),
  some: C.some(isHigh),
  every: C.every(isHigh),
  all: C.all([C.count(), C.last()]),
  mapping: C.mapping(value, C.sum()),
  filtering: C.filtering(isHigh, C.min(value)),
  flatMapping: C.flatMapping((row) => [row.value, 1], C.mean()),
}

export const sequential = {
  reduce: C.mapping(value, C.reduce(Math.hypot)),
  slicing: C.slicing(1, 6, C.sum(value)),
  takingWhile: C.takingWhile((row) => row.value < 9, C.count()),
}

const keyed = { time: (row) => row.day, key: (row) => [row.sensor, 1] }
const everything = C.all({ ...merging, ...sequential })

export const windows = {
  tumbling: {
    ...keyed,
    window: Window.tumbling("1 week", { zone: "Europe/Berlin" }),
    collect: everything,
    empty: true,
  },
  sliding: { ...keyed, window: Window.sliding("6 days", "2 days"), collect: C.all(merging), grace: "1 day" },
  session: { ...keyed, window: Window.session("3 days"), collect: everything, watermark: "perKey" },
  jump: { time: keyed.time, window: Window.tumbling("1 day"), collect: C.count(), maxJump: "2 days", late: "drop" },
}

export const accumulation = {
  key: (row) => [row.sensor],
  initial: () => ({
    total: 0n,
    odd: [NaN, Infinity, -Infinity, -0, undefined, null, { $: "ref" }, Option.none(), Result.fail("e")],
    bytes: [Uint8Array.of(1), Buffer.from("a"), Float64Array.of(0.5, NaN)],
    seen: new Map(),
    days: new Set(),
    previous: Option.none(),
  }),
  step(state, row) {
    state.total += BigInt(Math.round(row.value))
    state.seen.set(row.value, new Date(row.day))
    state.days.add(row.day)
    return [{ ...state, previous: Option.some(row) }, [state]]
  },
}

/** Results as JSON with nothing left out. */
export const spelt = (result) =>
  JSON.parse(
    JSON.stringify(result, (_, x) => {
      if (x instanceof Map || x instanceof Set) return [...x]
      if (Object.is(x, -0)) return "-0"
      return typeof x === "bigint" || typeof x === "number" || x === undefined ? String(x) : x
    }),
  )
