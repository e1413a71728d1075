// What a newcomer writes, and the types either allow or are not there to stop. None of it may pass in silence.
import { Writable } from "node:stream"
import * as Effect from "effect/Effect"
import { Collector, FiberPool, Resource, runPromise, Stream } from "millrace"
import { Csv, Ndjson } from "millrace/io"
import { Parquet } from "millrace/parquet"
import { Series, SeriesStore, Window } from "millrace/timeseries"
import { expect, test, vi } from "vitest"

const numbers = Stream.range(1, 3)
const later = async (n) => n
const nowhere = () => new Writable({ write: (_chunk, _encoding, done) => done() })
const windows = { window: Window.tumbling("1 hour"), collect: Collector.count() }

test.each([
  ["a key for an order", () => numbers.sorted((n) => n), /sorted: order must compare two/],
  ["a key for maxBy", () => Collector.maxBy((n) => n), /maxBy: order must compare two/],
  ["an async predicate", () => numbers.filter(later), /filter: predicate must not be async/],
  ["an async key", () => Collector.groupBy(later), /groupBy: key must not be async/],
  ["an async key of windows", () => Window.aggregate({ ...windows, key: later }), /key must not be async/],
  ["a function for options", () => numbers.distinct((n) => n), /distinct: options must be an object/],
  ["a letter too few", () => numbers.mapPromise(later, { concurency: 2 }), /Did you mean "concurrency"/],
  ["two letters swapped", () => FiberPool.bounded({ size: 1, rtae: {} }), /Did you mean "rate"/],
  ["a selector that would remove too much", () => SeriesStore.make().remove({ name: "a", tag: {} }), /"tags"/],
  ["a bare signal", () => numbers.toArray(new AbortController().signal), /must be \{ signal \}/],
  ["a zone's abbreviation in a file", () => Csv.read("a.csv", { zone: "BST" }), /not an abbreviation/],
  ["a zone's abbreviation in a window", () => Window.tumbling("1 day", { zone: "ist" }), /not an abbreviation/],
  ["a response for its body", () => Csv.read(new Response("a")), /Give its body, or use Http.read/],
  ["a stream for an Effect", () => runPromise(numbers), /must be an Effect, but is a Stream\./],
])("%s is refused at the call", (_, call, message) => {
  expect(call).toThrow(message)
})

test.each([
  ["another ending", () => numbers.mapPromise(later, { retries: 2 }), /"retries".* retry,/],
  ["a longer name", () => Csv.read("a.csv", { timeZone: "Asia/Tokyo" }), /"timeZone".* zone,/],
  [
    "a name that turns on the wall clock",
    () => Window.aggregate({ ...windows, timestamp: Number }),
    /"timestamp".* time,/,
  ],
])("%s gets a warning at the call, with the real options", (_, call, message) => {
  using warn = vi.spyOn(console, "warn").mockImplementation(() => {})
  call()
  expect(warn.mock.calls).toEqual([[expect.stringMatching(message)]])
})

test.each([
  ["CSV", "Name", (rows, name) => Csv.write(rows, nowhere(), { columns: [name, "sum", "note"] })],
  [
    "Parquet",
    "nmae",
    (rows, name) => Parquet.write(rows, nowhere(), { columns: { [name]: "string?", note: "string?" } }),
  ],
])("a misspelt column of %s gets a warning, and one that is only absent gets none", async (_, name, write) => {
  using warn = vi.spyOn(console, "warn").mockImplementation(() => {})
  await runPromise(write(Stream.make({ name: "a", sum: 1 }), name))
  expect(warn.mock.calls).toEqual([[expect.stringMatching(`"${name}" is written empty.*Did you mean "name"`)]])
})

test.each([
  ["promises written as JSON", Ndjson.write(numbers.map(later), nowhere()), /mapPromise/],
  ["promises written as CSV", Csv.write(numbers.map(later), nowhere()), /mapPromise/],
  [
    "a promise in a cell",
    Csv.write(
      numbers.map((n) => [later(n)]),
      nowhere(),
    ),
    /mapPromise/,
  ],
  ["a string from flatMap", numbers.flatMap(String).runDrain(), /other than a string/],
  ["an async function in flatMap", numbers.flatMap(async (n) => [n]).runDrain(), /mapPromise/],
  ["a plain function in mapEffect", numbers.mapEffect(() => {}).runDrain(), /mapPromise/],
  ["a page with no next key", Stream.paginate(1, () => ["a", "b"]).runDrain(), /\[an array, the next key\]/],
  ["a bare value from a step", numbers.mapAccum(Number, (state) => [state, "ab"]).runDrain(), /an array of values/],
  ["an async use", Resource.make(Effect.void, () => Effect.void).use(later), /use open/],
  ["an async release", Resource.make(Effect.void, later).use(Effect.succeed), /use fromPromise/],
  [
    "a Date in a series",
    Stream.make({ time: new Date(0), value: 1 })
      .through(Series.delta())
      .runDrain(),
    /getTime/,
  ],
])("%s fails the run", async (_, run, message) => {
  await expect(runPromise(run)).rejects.toThrow(message)
})

test("fields that resemble no option are let through, as are real zones of three letters", async () => {
  using _quiet = vi.spyOn(console, "warn").mockImplementation(() => {})
  const settings = { concurrency: 2, retry: 1, baseUrl: "/", keyFile: "k", key: Number }
  expect(await numbers.mapEffect(Effect.succeed, settings).toArray()).toEqual([1, 2, 3])
  expect(() => ["GMT", "CET", "utc"].map((zone) => Window.tumbling("1 day", { zone }))).not.toThrow()
})
