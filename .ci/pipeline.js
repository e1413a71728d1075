// What .ci/runtimes runs on each runtime, beside the installed package. Plain loops give the expected results.
import assert from "node:assert/strict"
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs"
import { setTimeout as sleep } from "node:timers/promises"
import { gunzipSync } from "node:zlib"
import { Collector, runPromise, Stream } from "millrace"
import { Csv, Ndjson } from "millrace/io"
import { Window } from "millrace/timeseries"

const MINUTE = 60_000
const DAY = 1440 * MINUTE
const folder = mkdtempSync("pipeline-")

async function streamsAreExact() {
  let calls = 0
  const odd = Stream.range(1, Infinity)
    .map((n) => (calls++, n))
    .filter((n) => n % 2 === 1)
  assert.equal(await runPromise(odd.take(100_000).runSum()), 100_000 ** 2)
  assert.equal(calls, 199_999)

  let closed = false
  async function* endless() {
    try {
      for (let n = 0; ; n++) yield n
    } finally {
      closed = true
    }
  }
  for await (const n of Stream.from(endless())) if (n === 3) break
  assert.ok(closed)
}

async function concurrencyIsBoundedAndOrdered() {
  const failure = new Error("The 21st task fails.")
  const seen = []
  let [running, most] = [0, 0]
  async function task(n) {
    most = Math.max(most, ++running)
    await sleep((n * 7) % 5)
    running--
    if (n === 21) throw failure
    return n
  }
  await assert.rejects(
    async () => {
      for await (const n of Stream.range(1, 30).mapPromise(task, { concurrency: 4 })) seen.push(n)
    },
    (error) => error === failure,
  )
  assert.deepEqual({ seen, most }, { seen: Array.from({ length: 20 }, (_, i) => i + 1), most: 4 })
}

async function csvBecomesDailyWindows() {
  // Several blocks long, and past the point where the reader compiles a parser. Berlin's clocks change on 31 March.
  const midnight = Date.parse("2024-03-19T23:00Z")
  const summerTime = Date.parse("2024-03-31T01:00Z")
  const readings = Array.from({ length: 30_000 }, (_, i) => ({
    time: midnight + i * MINUTE,
    sensor: ["weir", "Mühle, oben"][i % 2],
    value: (i % 101) / 4 - 5,
  }))
  const lines = readings.map(({ time, sensor, value }) => `${new Date(time).toISOString()},"${sensor}",${value}\r\n`)
  writeFileSync(`${folder}/readings.csv`, `time,sensor,value\r\n${lines.join("")}`)

  const expected = new Map()
  for (const { time, sensor, value } of readings.filter((row) => row.value >= 0)) {
    const day = new Date(time + (time < summerTime ? 60 : 120) * MINUTE).setUTCHours(0, 0, 0, 0)
    const start = day - (day < summerTime ? 60 : 120) * MINUTE
    const { count, sum } = expected.get(start + sensor) ?? { count: 0, sum: 0 }
    expected.set(start + sensor, { sensor, start, count: count + 1, sum: sum + value })
  }
  assert.equal(expected.size, 2 * Math.ceil((readings.length * MINUTE) / DAY))

  const daily = Csv.read(`${folder}/readings.csv`, { columns: { time: "time", sensor: "string", value: "number" } })
    .filter((row) => row.value >= 0)
    .through(
      Window.aggregate({
        window: Window.tumbling("1 day", { zone: "Europe/Berlin" }),
        time: (row) => row.time,
        key: (row) => row.sensor,
        collect: Collector.all({ count: Collector.count(), sum: Collector.sum((row) => row.value) }),
      }),
    )
    .mapPromise(({ key, start, value }) => sleep(1, { sensor: key, start, ...value }), { concurrency: 4 })

  await runPromise(Csv.write(daily, `${folder}/daily.csv`))
  await runPromise(Ndjson.write(daily, `${folder}/daily.ndjson.gz`))

  const rows = [...expected.values()]
  const cell = (value) => (String(value).includes(",") ? `"${value}"` : value)
  const sortedLines = (bytes) => bytes.toString().trimEnd().split("\n").toSorted()
  assert.deepEqual(
    sortedLines(readFileSync(`${folder}/daily.csv`)),
    ["sensor,start,count,sum", ...rows.map((row) => Object.values(row).map(cell).join())].toSorted(),
  )
  assert.deepEqual(
    sortedLines(gunzipSync(readFileSync(`${folder}/daily.ndjson.gz`))),
    rows.map((row) => JSON.stringify(row)).toSorted(),
  )
  assert.deepEqual(new Set(await Ndjson.read(`${folder}/daily.ndjson.gz`).toArray()), new Set(rows))
}

async function largeFileIsWhole() {
  // Large enough for the reader to start a second thread.
  const count = 1_000_000
  const lines = Array.from({ length: count }, (_, n) => `${n},sensor-${n % 7},${"x".repeat(30)}\n`)
  writeFileSync(`${folder}/large.csv`, `n,sensor,note\n${lines.join("")}`)
  const rows = Csv.read(`${folder}/large.csv`, { columns: { n: "integer", sensor: "string" } })
  const right = rows.map(({ n, sensor }, index) => Number(n === index && sensor === `sensor-${n % 7}`))
  assert.equal(await runPromise(right.runSum()), count)
}

await streamsAreExact()
await concurrencyIsBoundedAndOrdered()
await csvBecomesDailyWindows()
await largeFileIsWhole()
console.log("passed")
