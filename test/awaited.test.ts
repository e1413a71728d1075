import { IncomingMessage, ServerResponse } from "node:http"
import { Socket } from "node:net"
import { setTimeout } from "node:timers/promises"
import { warnOnce } from "@millrace/base"
import * as Effect from "effect/Effect"
import { FiberPool, Resource, Stream, Topic, transaction } from "millrace"
import { Bytes, Csv, Http, Json, Lines, Ndjson } from "millrace/io"
import { Parquet } from "millrace/parquet"
import { ThreadPool } from "millrace/threads"
import { expect, it, onTestFinished, vi } from "vitest"
import { describeWithPostgres } from "../packages/postgres/test/database.ts"

// The real one would speak for the first call only.
vi.mock("../packages/base/src/errors/warn.ts", () => ({ warnOnce: vi.fn() }))

async function opened(resource) {
  const open = await resource.open()
  onTestFinished(() => open[Symbol.asyncDispose]())
  return open.value
}

async function expectWarning(call) {
  warnOnce.mockClear()
  await call()
  await setTimeout(5)
  expect(warnOnce.mock.calls).toEqual([[expect.stringContaining("runPromise")]])
}

const nothing = () => Effect.void
const pool = () => opened(FiberPool.unbounded())

it.each([
  ["fanOut", () => Stream.empty.fanOut([nothing])],
  ["Resource.use", () => Resource.make(Effect.void, nothing).use(nothing)],
  ["transaction", () => transaction({ begin: Effect.void, commit: nothing, rollback: nothing }, nothing)],
  ["FiberPool.run", async () => (await pool()).run(Effect.void)],
  ["FiberPool.fork", async () => (await pool()).fork(Effect.void)],
  ["FiberPool.all", async () => (await pool()).all([])],
  ["FiberPool.race", async () => (await pool()).race([Effect.void])],
  ["FiberPool.shutdown", async () => (await pool()).shutdown],
  ["Topic.publish", async () => (await opened(Topic.make({ bufferSize: 1 }))).publish(1)],
  [
    "ThreadPool.call",
    async () =>
      (await opened(ThreadPool.make(new URL("data:text/javascript,export const f = () => 1"), { size: 1 }))).call("f"),
  ],
  ["Parquet.write", () => Parquet.write(Stream.empty, "out", { columns: { a: "number" } })],
  ["Bytes.write", () => Bytes.write(Stream.empty, "out")],
  ["Lines.write", () => Lines.write(Stream.empty, "out")],
  ["Csv.write", () => Csv.write(Stream.empty, "out")],
  ["Csv.writeBy", () => Csv.writeBy(Stream.empty, String)],
  ["Json.write", () => Json.write(Stream.empty, "out")],
  ["Ndjson.write", () => Ndjson.write(Stream.empty, "out")],
  ["Ndjson.writeBy", () => Ndjson.writeBy(Stream.empty, String)],
  ["Http.respond", () => Http.respond(Stream.empty, new ServerResponse(new IncomingMessage(new Socket())))],
])("%s warns if it is awaited and not run", (_, call) => expectWarning(call))

describeWithPostgres("a database", (database) => {
  it("warns of each call that is awaited and not run", async () => {
    const { db } = await database()
    await expectWarning(() => db.execute("select 1"))
    await expectWarning(() => db.transaction(nothing))
    await expectWarning(() => db.write(Stream.empty, "t"))
  })
})
