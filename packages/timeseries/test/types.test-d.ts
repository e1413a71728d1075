import { Collector, type Stream } from "@millrace/stream"
import {
  type GapTooLongError,
  type InvalidTimeError,
  type LateEventError,
  Series,
  Window,
  type WindowResult,
} from "@millrace/timeseries"
import type * as Effect from "effect/Effect"
import { expectTypeOf } from "vitest"

interface Row {
  readonly time: number
  readonly sensor: string
  readonly value: number
}

declare const rows: Stream<Row, "unreadable">
declare const report: (row: Row) => Effect.Effect<void, "unreported", "Reporter">

type Failures = "unreadable" | LateEventError | InvalidTimeError | GapTooLongError

// The type of the events reaches every callback, however deep in a collector, with no annotation.
const daily = rows.through(
  Window.aggregate({
    window: Window.tumbling("1 day", { zone: "Europe/Berlin" }),
    time: (row) => row.time,
    key: (row) => row.sensor,
    collect: Collector.all({ count: Collector.count(), mean: Collector.mean((row) => row.value) }),
  }),
)
expectTypeOf(daily).toEqualTypeOf<Stream<WindowResult<{ count: number; mean: number }, string>, Failures>>()

const window = Window.sliding("1 quarter", "1 month")
const counted = rows.through(
  Window.aggregate({ window, time: (row) => row.time, collect: Collector.count(), late: (row) => report(row) }),
)
expectTypeOf(counted).toEqualTypeOf<Stream<WindowResult<number>, Failures | "unreported", "Reporter">>()

const lateOnes: Array<string> = []
const gathered = rows.through(
  Window.aggregate({ window, time: (r) => r.time, collect: Collector.toArray(), late: (r) => lateOnes.push(r.sensor) }),
)
expectTypeOf(gathered).toEqualTypeOf<Stream<WindowResult<Array<Row>>, Failures>>()

// @ts-expect-error -- not a period
Window.tumbling("1 fortnight")

// A key's type is carried from pipe to pipe, and without a key there is no such field.
const [keyed] = await rows
  .through(Series.reorder("1 minute", { key: (row) => row.sensor }))
  .through(Series.resample("1 hour", Collector.mean(), { key: (row) => row.sensor }))
  .through(Series.rolling("1 day", Collector.toArray(), { key: (point) => point.key }))
  .toArray()
expectTypeOf(keyed!.key).toEqualTypeOf<string>()
expectTypeOf(keyed!.value).toEqualTypeOf<Array<number>>()

const [plain] = await rows
  .through(Series.fill("1 hour", { method: 0 }))
  .through(Series.rate())
  .toArray()
expectTypeOf(plain!).toEqualTypeOf<{ readonly time: number; readonly value: number }>()

const [pair] = await rows.through(Series.joinAsOf(rows, { key: (row) => row.sensor })).toArray()
expectTypeOf(pair!).toEqualTypeOf<[point: Row, latest: Row | undefined]>()
