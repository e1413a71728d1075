import { Csv } from "@millrace/io"
import { Collector } from "@millrace/stream"
import { Window } from "@millrace/timeseries"

export const columns = { time: "time", sensor: "string", value: "number" }

/** A reading every 5 minutes, a little out of order. */
export function readings(count) {
  const rows = Array.from({ length: count }, (_, n) => {
    const time = new Date(Date.UTC(2024, 0, 1) + n * 300_000 - (n % 3) * 400_000).toISOString()
    return `${time},sénsor ${(n * n) % 7},${((n * 37) % 1000) / 10}\n`
  })
  return `time,sensor,value\n${rows.join("")}`
}

export const hourly = {
  window: Window.sliding("2 hours", "1 hour"),
  time: (row) => row.time,
  key: (row) => row.sensor,
  grace: "15 minutes",
  collect: Collector.all({ count: Collector.count(), mean: Collector.mean((row) => row.value) }),
}

export const toRow = ({ key, start, value }) => ({ key, start: new Date(start), ...value })

export const numbering = { key: (row) => row.key, initial: () => 1n, step: (n, row) => [n + 1n, [{ n, ...row }]] }

/** What an ordinary stream makes of the same steps. */
export async function undisturbed(input) {
  const rows = Csv.read(input, { columns }).through(Window.aggregate(hourly)).map(toRow).mapAccumByKey(numbering)
  return Buffer.concat(await rows.through(Csv.encode()).toArray()).toString()
}
