import { readFileSync } from "node:fs"
import { Collector, Stream } from "@millrace/stream"
import { Window } from "@millrace/timeseries"
import { expect, it } from "vitest"
import { describeWithSharedData, sharedData } from "../../../../test/shared-data.ts"
import { shuffledWithin } from "../support/disorder.ts"
import { readSeries } from "../support/reference-series.ts"

const DAY = 86_400_000

const readJson = (name) => JSON.parse(readFileSync(sharedData("expected", `${name}.json`), "utf8"))

function shapeOf({ kind, size, step, gap, unit, zone }) {
  if (kind === "session") return Window.session(gap)
  if (kind === "sliding") return Window.sliding(size, step)
  return kind === "calendar" ? Window.tumbling(`1 ${unit}`, { zone }) : Window.tumbling(size)
}

const value = (row) => row.value
const collect = Collector.all({
  count: Collector.count(),
  sum: Collector.sum(value),
  mean: Collector.mean(value),
  min: Collector.min(value),
  max: Collector.max(value),
  stddev: Collector.stddev(value),
  p50: Collector.quantile(0.5, value),
  p95: Collector.quantile(0.95, value),
})

async function expectAsDuckDb(job, rows, options) {
  const results = await Stream.from(rows)
    .through(
      Window.aggregate({ window: shapeOf(job.window), time: (r) => r.time, key: (r) => r.key, collect, ...options }),
    )
    .toArray()
  results.sort((a, b) => a.start - b.start || (a.key < b.key ? -1 : 1))
  const expected = readJson(job.name)
  expect(expected).toHaveLength(job.rows)
  expect(results.map((r) => [r.key, r.start, r.end, r.value.count, r.value.min, r.value.max])).toEqual(
    expected.map((e) => [e.key, e.start, e.end, e.count, e.min, e.max]),
  )
  const isNear = (got, want) =>
    want === null ? Number.isNaN(got) : Math.abs(got - want) <= 1e-9 * Math.max(1, Math.abs(want))
  const fields = ["sum", "mean", "stddev", "p50", "p95"]
  expect(results.filter((r, i) => fields.some((field) => !isNear(r.value[field], expected[i][field])))).toEqual([])
}

describeWithSharedData("windows give what DuckDB does", () => {
  for (const job of readJson("manifest")) {
    it(`${job.name}, in the order of the file`, async () => {
      await expectAsDuckDb(job, await readSeries(job), { watermark: job.key ? "perKey" : "global" })
    })

    it(`${job.name}, shuffled within grace`, async () => {
      const grace = job.key ? 400 * DAY : 2 * DAY
      const rows = shuffledWithin(await readSeries(job), grace, 1)
      expect(rows.some((row, i) => i > 0 && row.time < rows[i - 1].time - grace / 2)).toBe(true)
      await expectAsDuckDb(job, rows, { grace })
    })

    it(`${job.name}, backwards with no limit to grace`, async () => {
      await expectAsDuckDb(job, (await readSeries(job)).toReversed(), { grace: Infinity })
    })
  }
})
