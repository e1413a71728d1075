// Law 14 for the sources and pools that the table of the laws lacks. Each is made, and so woken, in another's context.
import { AsyncLocalStorage } from "node:async_hooks"
import { PassThrough } from "node:stream"
import { runPromise, Stream } from "millrace"
import { Csv, Http, Ws } from "millrace/io"
import { ThreadPool } from "millrace/threads"
import { expect, onTestFinished, test } from "vitest"
import { WebSocketServer } from "ws"
import { serve } from "../packages/io/test/network/server.ts"
import {
  background,
  connect,
  describeWithServer,
  eventually,
  freshSubject,
} from "../packages/nats/test/support/server.ts"
import { describeWithPostgres } from "../packages/postgres/test/database.ts"

const storage = new AsyncLocalStorage()
const store = () => storage.getStore()
const asStranger = (action) => storage.run("stranger", action)

/** Runs the stream twice, since a pooled connection or thread keeps the context of its first user. */
async function expectOwnStore(open) {
  for (const name of ["first", "second"]) {
    const stream = await asStranger(open)
    const seen = []
    await storage.run(name, () => stream.map(store).forEach((mapped) => seen.push(mapped, store())))
    expect([...new Set(seen)]).toEqual([name])
  }
}

test("a reader of a Node stream", () =>
  expectOwnStore(() => {
    const input = new PassThrough()
    const lines = ["a\n", "1\n", "2\n"]
    const timer = setInterval(
      () => (lines.length > 0 ? input.write(lines.shift()) : (clearInterval(timer), input.end())),
      2,
    )
    return Csv.read(input)
  }))

test("server-sent events", async () => {
  const { url } = await serve((_, response) => {
    response.writeHead(200, { "content-type": "text/event-stream" }).write("data: a\n\n")
    setTimeout(() => response.end("data: b\n\n"), 5)
  })
  await expectOwnStore(() => Http.events(url))
})

test("a WebSocket", async () => {
  const { server, url } = await serve()
  new WebSocketServer({ server }).on("connection", (socket) => (socket.send("a"), socket.send("b"), socket.close()))
  await expectOwnStore(() => Ws.messages(url.replace("http", "ws")))
})

test("a pool of threads", async () => {
  const module = new URL("data:text/javascript,export const same = (n) => n")
  const pool = await asStranger(() => ThreadPool.make(module, { size: 1 }).open())
  onTestFinished(() => pool[Symbol.asyncDispose]())
  await expectOwnStore(() => Stream.range(1, 20).through(pool.value.map("same")))
})

describeWithPostgres("PostgreSQL", (database) => {
  test("a query", async () => {
    const { db } = await asStranger(database)
    await expectOwnStore(() => db.query("select generate_series(1, 5)", [], { batchSize: 2 }))
  })
})

describeWithServer("NATS", (server) => {
  test("a reader and a handler", async () => {
    const nats = await asStranger(() => connect(server))
    const subject = await freshSubject(nats)
    const seen = []
    storage.run("consumer", () => background(nats.consume(subject, () => seen.push(store()), { name: "c" })))
    await asStranger(() => runPromise(nats.write(Stream.range(1, 3), subject)))
    await eventually(() => expect(seen).toEqual(["consumer", "consumer", "consumer"]))
    await expectOwnStore(() => nats.read(subject, { follow: false, bufferSize: 1 }))
  })
})
