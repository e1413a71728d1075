import { execFileSync } from "node:child_process"
import { availableParallelism } from "node:os"
import { Csv, Ndjson } from "@millrace/io"
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest"
import { Helper, POSTED, RUNNING, stateOf } from "../../src/quick/helper.ts"
import { worthHelp } from "../../src/quick/help.ts"
import { bytes } from "../inputs.ts"

const columns = { time: "time", key: "string", value: "number?" }
const START = Date.UTC(2024, 0, 1)

/** Now and then a key has line breaks, at which a piece may be cut, and a value is odd or bad. */
const rows = Array.from({ length: 30_000 }, (_, n) => ({
  time: START + n * 61_000,
  key: n % 499 === 0 ? "line\n".repeat(n % 3000) : `é${(n * 7919) % 700}`,
  value: n % 1013 === 1012 ? "bad" : n % 211 === 210 ? null : n / 7,
}))
const good = rows.filter(({ value }) => value !== "bad")

const csv = bytes(
  `time,key,value\r\n${rows.map(({ time, key, value }) => `${new Date(time).toJSON()},"${key}",${value ?? "NA"}\r\n`).join("")}`,
)
const ndjson = bytes(rows.map((row) => `${JSON.stringify({ ...row, time: new Date(row.time) })}\n`).join(""))

const READERS = {
  CSV: (onBadRow) => Csv.read(csv, { columns, onBadRow }),
  NDJSON: (onBadRow) => Ndjson.read(ndjson, { columns, onBadRow }),
}

async function outcomeOf(read) {
  const lines = []
  return { rows: JSON.stringify(await read(({ line }) => void lines.push(line)).toArray()), lines }
}

describe.runIf(availableParallelism() > 1)("with the helper thread", () => {
  const alone = {}
  const usual = { ...worthHelp }
  beforeAll(async () => {
    for (const [name, read] of Object.entries(READERS)) alone[name] = await outcomeOf(read)
    Object.assign(worthHelp, { some: 0, large: 0 })
  })
  afterAll(() => void Object.assign(worthHelp, usual))

  /**
   * These inputs can be read before a thread has started, so the reader is made to wait for two pieces in three.
   * For the third it races with the thread, as it always does outside the tests.
   */
  async function helped(run) {
    const { collect } = Helper.prototype
    using spy = vi.spyOn(Helper.prototype, "collect").mockImplementation(function (ticket) {
      const deadline = performance.now() + 60_000
      while (ticket % 3 < 2 && [POSTED, RUNNING].includes(Atomics.load(this.words, stateOf(ticket)))) {
        if (performance.now() > deadline) throw new Error("The thread does not scan.")
      }
      return collect.call(this, ticket)
    })
    const result = await run()
    expect(spy.mock.results.filter(({ value }) => value?.length > 0).length).toBeGreaterThan(5)
    return result
  }

  it.each(Object.keys(READERS))("%s gives the same rows, and bad rows on the same lines", async (name) => {
    expect([alone[name].rows, alone[name].lines.length]).toEqual([JSON.stringify(good), rows.length - good.length])
    expect(await helped(() => outcomeOf(READERS[name]))).toEqual(alone[name])
  })

  it("readers that take turns get their own rows", async () => {
    const { CSV, NDJSON } = READERS
    const triples = await helped(() => CSV("skip").zip(NDJSON("skip")).zip(CSV("skip")).toArray())
    expect(JSON.stringify(triples) === JSON.stringify(good.map((row) => [[row, row], row]))).toBe(true)
  })

  it.each([
    ["ends", (stream) => stream.toArray()],
    ["is left early", (stream) => stream.take(100).toArray()],
    ["fails", (stream) => stream.map((_, n) => (n < 100 ? n : JSON.parse(""))).toArray()],
  ])("the thread has gone when the run %s", async (_, run) => {
    const threads = []
    const note = (thread) => threads.push(thread)
    process.on("worker", note)
    onTestFinished(() => void process.off("worker", note))
    await run(READERS.CSV("skip")).catch(() => {})
    expect(threads.map(({ threadId }) => threadId)).toEqual([-1])
  })
})

it.each([
  ["ends by itself", ""],
  [
    "needs no thread",
    `process.getBuiltinModule("node:worker_threads").Worker = class { constructor() { throw new Error() } }`,
  ],
])("a program that reads a large file %s", (_, setUp) => {
  const program = `import { Csv } from "millrace/io"
    ${setUp}
    let sum = 0
    const text = Buffer.from("a,b\\n" + ("1," + "x".repeat(97) + "\\n").repeat(400_000))
    for await (const { a } of Csv.read(text, { columns: { a: "number" } })) sum += a
    console.log(String(sum))`
  const flags = ["--import=tsx", "--input-type=module"]
  expect(execFileSync(process.execPath, [...flags, "-e", program], { encoding: "utf8", timeout: 60_000 })).toBe(
    "400000\n",
  )
})
