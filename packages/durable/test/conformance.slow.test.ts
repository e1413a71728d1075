import { appendFileSync, cpSync, existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs"
import { Csv, Ndjson } from "@millrace/io"
import { Parquet } from "@millrace/parquet"
import { runPromise } from "@millrace/resource"
import { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"
import { CheckpointError, Conformance, Durable } from "../src/index.ts"
import { OUTPUT } from "../src/output.ts"
import { checkpointIn, scratch } from "./support/folder.ts"

const columns = { id: "integer", text: "string" }

const reading = (format, open) =>
  Conformance.source(async (rows) => {
    const path = scratch()("in")
    const replace = (others) => runPromise(format.write(Stream.from(others), path))
    await replace(rows)
    return { source: open(path), replace }
  })

const parquet = { write: (rows, path) => Parquet.write(rows, path, { columns, rowGroupSize: 3 }) }

/** Three files, of which `replace` rewrites the last. */
const readingFolder = (format, open) =>
  Conformance.source(async (rows) => {
    const at = scratch()
    const write = (name, some) => runPromise(format.write(Stream.from(some), at("in", name)))
    mkdirSync(at("in"))
    for (const n of [0, 1, 2]) await write(`${n}`, rows.slice(4 * n, 4 * n + 4))
    return { source: open(at("in"), { columns }), replace: (others) => write("2", others) }
  })

/** The log is rotated before each addition. */
const following = (header, lineOf, open) =>
  Conformance.source((rows) => {
    const path = scratch()("log")
    const textOf = (some) => header + some.map((row) => `${lineOf(row)}\n`).join("")
    const append = (added) => {
      renameSync(path, `${path}-202401${added[0].id}`)
      appendFileSync(path, textOf(added))
    }
    writeFileSync(path, textOf(rows))
    return { source: open(path, { columns, follow: true }), append }
  })

const writingBy = (open, read) =>
  Conformance.output(() => {
    const at = scratch()
    const output = open((row) => at("out", `${row.id % 3}`), { checkpoints: at("state") })
    return { output, read: async () => (await read(at("out")).toArray()).toSorted((a, b) => a.id - b.id) }
  })

/** An unfinished file has no footer, so a copy of the job is finished, with no more rows, to see what it holds. */
const writingParquet = Conformance.output(() => {
  const at = scratch()
  const outputIn = (folder) =>
    Durable.toParquet(at(folder, "out"), { checkpoints: at(folder), columns, rowGroupSize: 5000 })
  const read = async () => {
    cpSync(at("job"), at("copy"), { recursive: true })
    const { output: state, finished } = await checkpointIn(at("copy/conformance"))
    const finish = Effect.gen(function* () {
      const store = yield* outputIn("copy")[OUTPUT].open("conformance")
      const writer = yield* store.resume({ state, finished }, (why) => new Error(why))
      if (!finished) yield* writer.commit({ replaces: true, finished: true, pieces: () => Stream.empty })
    })
    await runPromise(Effect.scoped(finish))
    return Parquet.read(at("copy/out"), { columns }).toArray()
  }
  return { output: outputIn("job"), read }
})

const writing = (open, read) =>
  Conformance.output(() => {
    const at = scratch()
    const output = open(at("out"), { checkpoints: at("state") })
    return { output, read: () => (existsSync(at("out")) ? read(at("out")).toArray() : []) }
  })

describe.each([
  ["Durable.csv", reading(Csv, (path) => Durable.csv(path, { columns }))],
  ["Durable.ndjson", reading(Ndjson, Durable.ndjson)],
  ["Durable.parquet", reading(parquet, (path) => Durable.parquet(path, { columns }))],
  ["Durable.csv of a folder", readingFolder(Csv, Durable.csv)],
  ["Durable.ndjson of a folder", readingFolder(Ndjson, Durable.ndjson)],
  ["Durable.parquet of a folder", readingFolder(parquet, Durable.parquet)],
  [
    "Durable.csv of a log",
    following("id,text\n", ({ id, text }) => `${id},"${text.replaceAll('"', '""')}"`, Durable.csv),
  ],
  ["Durable.ndjson of a log", following("", JSON.stringify, Durable.ndjson)],
  ["Durable.toCsvBy", writingBy(Durable.toCsvBy, (path) => Csv.read(path, { columns }))],
  ["Durable.toNdjsonBy", writingBy(Durable.toNdjsonBy, Ndjson.read)],
  ["Durable.toParquet", writingParquet],
  ["Durable.toCsv", writing(Durable.toCsv, (path) => Csv.read(path, { columns }))],
  ["Durable.toNdjson", writing(Durable.toNdjson, Ndjson.read)],
  [
    "Durable.from",
    Conformance.source((rows) => ({
      source: Durable.from({
        name: "rows",
        async *read(count = 0) {
          for (const row of rows.slice(count)) yield [row, ++count]
        },
      }),
    })),
  ],
])("%s", (_, checks) => {
  for (const { name, run } of checks) it(name, run)
})

async function failed(checks) {
  const names = []
  for (const { name, run } of checks) await run().catch(() => names.push(name))
  return names
}

it("catches a source that counts the rows it has read ahead", async () => {
  const checks = Conformance.source((all) => ({
    source: Durable.source({
      definition: {},
      open: (count = 0) => {
        const rows = Stream.from(all.slice(count)).map((row) => (count++, row))
        return Effect.succeed({ rows: rows.buffer({ bufferSize: 4 }), position: () => count })
      },
    }),
  }))
  expect(await failed(checks)).toContain("does not count rows that it has only read ahead")
})

/** An output in memory, with at most one fault. */
const faulty = (fault) => () => {
  const store = { rows: [], pieces: [], isLocked: false }
  const writerOf = (written) => ({
    write: (row) => void (fault === "writes early" ? store.rows : written).push(fault === "shares" ? row : { ...row }),
    commit: Effect.fnUntraced(function* ({ replaces, pieces }) {
      if (replaces && fault === "clears early") store.pieces = []
      const added = yield* pieces(null).runCollect()
      store.pieces = replaces && fault !== "only appends" ? added : [...store.pieces, ...added]
      store.rows.push(...written.splice(0))
    }),
  })
  const open = Effect.fnUntraced(function* (job) {
    if (store.isLocked && fault !== "has no lock") yield* new CheckpointError({ job, reason: "locked", detail: "" })
    store.isLocked = true
    yield* Effect.addFinalizer(() => Effect.sync(() => (store.isLocked = false)))
    return { place: "it", load: () => Effect.succeed(store.pieces), resume: () => Effect.succeed(writerOf([])) }
  })
  return { output: Durable.output({ definition: {}, open }), read: () => store.rows }
}

it.each([
  ["has no fault", undefined],
  ["writes early", "discards the rows that were not committed"],
  ["shares", "keeps a row as it was when it was written"],
  ["clears early", "keeps the last commit when the next one fails"],
  ["only appends", "resumes after every commit"],
  ["has no lock", "refuses a second run until the first is interrupted, and keeps the last commit"],
])("judges an output that %s", async (fault, check) => {
  expect(await failed(Conformance.output(faulty(fault)))).toEqual(check ? expect.arrayContaining([check]) : [])
})
