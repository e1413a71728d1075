import { Collector } from "millrace"
import { Csv } from "millrace/io"
import { Window } from "millrace/timeseries"
import { Digest } from "./digest.ts"
import type { Readings } from "./readings.ts"

export async function withMillrace({ path }: Readings): Promise<Digest> {
  const hourly = Csv.read(path, { columns: { time: "time", sensor: "string", value: "number" } }).through(
    Window.aggregate({
      window: Window.tumbling("1 hour"),
      time: (row) => row.time,
      key: (row) => row.sensor,
      collect: Collector.all({
        count: Collector.count(),
        mean: Collector.mean((row) => row.value),
        min: Collector.min((row) => row.value),
        max: Collector.max((row) => row.value),
      }),
    }),
  )
  const digest = new Digest()
  for await (const { key, start, value } of hourly) digest.add(key, start, value)
  return digest
}
