import { once } from "node:events"
import { connect, constants, createServer } from "node:http2"
import { text } from "node:stream/consumers"
import { Csv, Http, Lines, Ndjson } from "@millrace/io"
import { runPromise } from "@millrace/resource"
import { Stream } from "@millrace/stream"
import { expect, it, onTestFinished } from "vitest"
import { errorOf, live, outcomeOf, textOf, watched } from "../inputs.ts"
import { latch } from "./server.ts"

const rows = Stream.range(1, 100_000).map((n) => ({ n }))

/** A request to a server of HTTP/2, and what the handler makes of it. */
async function ask(handle, method = "GET") {
  const handled = latch()
  const server = createServer((request, response) => handled.open(handle(request, response).catch((error) => error)))
  await once(server.listen(0, "127.0.0.1"), "listening")
  const session = connect(`http://127.0.0.1:${server.address().port}`)
  onTestFinished(() => void (session.destroy(), server.close()))
  return { exchange: session.request({ ":method": method }), handled: handled.opened }
}

it.each([
  ["Http.respond", (response) => Http.respond(rows.through(Csv.encode()), response)],
  ["Csv.write", (response) => Csv.write(rows, response)],
])("%s sends a large body", async (_, send) => {
  const { exchange, handled } = await ask((_request, response) => runPromise(send(response)))
  expect([await text(exchange), await handled]).toEqual([await textOf(rows.through(Csv.encode())), undefined])
})

it("lets no failure pass for the end", async () => {
  const seen = latch()
  const failure = new Error("no")
  const failing = Stream.make("a\n").concat(
    Stream.make(1).mapPromise(() => seen.opened.then(() => Promise.reject(failure))),
  )
  const { exchange, handled } = await ask((_, response) => runPromise(Http.respond(failing, response)))
  const outcome = await outcomeOf(Lines.read(exchange).tap(seen.open))
  expect(outcome).toMatchObject({ rows: ["a"], error: { code: "ERR_HTTP2_STREAM_ERROR" } })
  expect(await handled).toBe(failure)
})

it("Http.respond releases a quiet stream when the client leaves, and succeeds", async () => {
  const source = watched(live("a\n"))
  const { exchange, handled } = await ask((_, response) => runPromise(Http.respond(source.stream, response)))
  await once(exchange, "data")
  exchange.close(constants.NGHTTP2_CANCEL)
  expect([await handled, source.isReleased]).toEqual([undefined, true])
})

it.each([
  ["Csv.write", (response, stream) => Csv.write(stream, response), { _tag: "IoError" }],
  ["Http.respond", (response, stream) => Http.respond(stream.through(Csv.encode()), response), undefined],
])("%s stops an endless stream when the client leaves", async (_, send, outcome) => {
  const endless = Stream.range(1, Infinity).map((n) => ({ n }))
  const { exchange, handled } = await ask((_request, response) => runPromise(send(response, endless)))
  await once(exchange, "data")
  exchange.close(constants.NGHTTP2_CANCEL)
  expect({ outcome: await handled }).toMatchObject({ outcome })
})

it("Http.respond does not run the stream for HEAD", async () => {
  const { exchange, handled } = await ask(
    (_, response) => runPromise(Http.respond(Stream.fail("ran"), response)),
    "HEAD",
  )
  expect([await text(exchange), await handled]).toEqual(["", undefined])
})

it("an upload with a bad row is answered with 400", async () => {
  const handle = async (request, response) => {
    const { line } = await errorOf(Ndjson.read(request))
    response.writeHead(400).end(`line ${line}`)
  }
  const { exchange } = await ask(handle, "POST")
  const [head] = await once(exchange.end(`1\noops\n${"2\n".repeat(2_000_000)}`), "response")
  expect([head[":status"], await text(exchange)]).toEqual([400, "line 2"])
})

it.each([
  ["is cancelled", (exchange) => exchange.destroy(new Error("gone"))],
  ["loses its connection", (exchange) => exchange.session.destroy()],
])("an upload that %s midway is an error", async (_, leave) => {
  const { exchange, handled } = await ask(
    (request) => outcomeOf(Ndjson.read(request).tap(() => leave(exchange))),
    "POST",
  )
  exchange.on("error", () => {}).write("1\n2")
  expect(await handled).toMatchObject({ rows: [1], error: { _tag: "IoError" } })
})

it("an upload whose client left before it was read is an error", async () => {
  const handle = async (request) => {
    exchange.session.destroy()
    await once(request, "close")
    return errorOf(Ndjson.read(request))
  }
  const { exchange, handled } = await ask(handle, "POST")
  exchange.on("error", () => {}).write("1\n2")
  expect(await handled).toMatchObject({ _tag: "IoError", code: "ECONNRESET" })
})

it("Http.respond sends a status and Headers", async () => {
  const headers = new Headers([
    ["set-cookie", "a=1"],
    ["set-cookie", "b=2"],
  ])
  const { exchange } = await ask((_, response) =>
    runPromise(Http.respond(live("a"), response, { status: 201, headers })),
  )
  expect(await once(exchange, "response")).toMatchObject({ 0: { ":status": 201, "set-cookie": ["a=1", "b=2"] } })
})

it.each([
  ["Http.respond", (response) => Http.respond(live("a"), response), undefined],
  ["Http.respond of nothing yet", (response) => Http.respond(Stream.never, response), undefined],
  ["Csv.write", (response) => Csv.write(live({ n: 1 }), response), { _tag: "IoError" }],
  ["Csv.write of nothing yet", (response) => Csv.write(Stream.never, response), { _tag: "IoError" }],
])("%s ends when the client has left before it begins", async (_, send, outcome) => {
  const { exchange, handled } = await ask(async (_request, response) => {
    exchange.close(constants.NGHTTP2_CANCEL)
    await once(response, "close")
    return runPromise(send(response))
  })
  expect({ outcome: await handled }).toMatchObject({ outcome })
})

it("Csv.write fails when the client leaves a quiet stream", async () => {
  const { exchange, handled } = await ask((_, response) => runPromise(Csv.write(live({ n: 1 }), response)))
  await once(exchange, "data")
  exchange.close(constants.NGHTTP2_CANCEL)
  expect(await handled).toMatchObject({ _tag: "IoError" })
})
