import type { FormatError, IoError, ReadError } from "@millrace/io"
import { Collector } from "@millrace/stream"
import { type GapTooLongError, type InvalidTimeError, type LateEventError, Window } from "@millrace/timeseries"
import * as Effect from "effect/Effect"
import { expectTypeOf } from "vitest"
import { type CheckpointError, Durable } from "../src/index.ts"

const rows = Durable.csv("in.csv", { columns: { time: "time", sensor: "string", value: "number?" } })
const output = Durable.toCsv("out.csv", { checkpoints: "state" })
const window = Window.tumbling("1 hour")

const hourly = rows
  .aggregate({
    window,
    time: (row) => row.time,
    key: (row) => row.sensor,
    collect: Collector.all({ count: Collector.count(), mean: Collector.mean((row) => row.value) }),
    late: () => Effect.fail("late" as const),
  })
  .map(({ key, value }) => ({ key, mean: value.mean }))

type Failures = ReadError | LateEventError | InvalidTimeError | GapTooLongError | "late"
expectTypeOf(hourly).toEqualTypeOf<Durable<{ key: string; mean: number }, Failures>>()
expectTypeOf(hourly.run({ name: "hourly", version: 1, output })).toEqualTypeOf<
  Effect.Effect<void, Failures | FormatError | IoError | CheckpointError>
>()

const numbered = Durable.ndjson("in.ndjson")
  .filter((value) => typeof value === "string")
  .mapAccumByKey({ key: (word) => word, initial: () => 0, step: (n, word) => [n + 1, [word.repeat(n)]] })
expectTypeOf(numbered).toEqualTypeOf<Durable<string, ReadError>>()

// @ts-expect-error A row of CSV is a record or an array.
numbered.run({ name: "numbered", version: 1, output })
// @ts-expect-error Processing time can't be replayed.
rows.aggregate({ window, collect: Collector.count() })
// @ts-expect-error Nor can `idle`.
rows.aggregate({ window, time: (row) => row.time, collect: Collector.count(), idle: "1 second" })
