import { randomBytes } from "node:crypto"
import { Agent, get, request as send } from "node:http"
import { text } from "node:stream/consumers"
import { setTimeout as sleep } from "node:timers/promises"
import { getRequestListener } from "@hono/node-server"
import { Csv, Http, IoError, Lines, Ndjson, Sse } from "@millrace/io"
import { runPromise } from "@millrace/resource"
import { Stream } from "@millrace/stream"
import compression from "compression"
import express from "express"
import { Hono } from "hono"
import { describe, expect, it, onTestFinished, vi } from "vitest"
import { errorOf, live, outcomeOf, textOf, watched } from "../inputs.ts"
import { latch, serve } from "./server.ts"

const rows = Stream.range(1, 100_000).map((n) => ({ n }))
const EVENTS = { "content-type": "text/event-stream" }
const CSV = { "content-type": "text/csv" }

const behindExpress = (handle) => serve(express().use(compression()).use(handle))
const underHono = (handle) =>
  serve(getRequestListener(new Hono().all("/", handle).fetch, { overrideGlobalObjects: false }))

describe.each([
  [
    "Http.respond behind Express with compression",
    (stream, headers) =>
      behindExpress((_, response) => runPromise(Http.respond(stream, response, { headers })).catch(String)),
  ],
  [
    "Http.toResponse under Hono",
    (stream, headers) => underHono((c) => Http.toResponse(stream, { headers, signal: c.req.raw.signal })),
  ],
])("%s", (_, answering) => {
  it.each(["gzip", "br", "identity"])("sends a large body to a client that accepts %s", async (coding) => {
    const { url } = await answering(rows.through(Csv.encode()), CSV)
    const received = await Lines.read(Http.read(url, { headers: { "accept-encoding": coding } })).toArray()
    expect([received.length, received.at(-1)]).toEqual([100_001, "100000"])
  })

  it("sends a live event at once, and releases the stream when the client leaves", async () => {
    const source = watched(live({ data: "a" }))
    const { url } = await answering(source.stream.through(Sse.encode()), EVENTS)
    expect(await Http.events(url).take(1).toArray()).toMatchObject([{ data: "a" }])
    await vi.waitFor(() => expect(source.isReleased).toBe(true), 4000)
  })

  it("is held back by a client that does not read", async () => {
    let pulled = 0
    const noise = Stream.range(1, Infinity).map(() => (pulled++, randomBytes(2 ** 18)))
    const { url } = await answering(noise, CSV)
    const request = get(url, { headers: { "accept-encoding": "gzip" } })
    await new Promise((resolve) => request.on("response", resolve))
    for (let seen; seen !== pulled && pulled < 200; await sleep(100)) seen = pulled
    request.destroy()
    expect(pulled).toBeLessThan(200)
  })

  it.each(["keep-alive", "close"])("lets no failure pass for the end, with Connection: %s", async (connection) => {
    const log = vi.spyOn(console, "error").mockImplementation(() => {})
    onTestFinished(() => log.mockRestore())
    const seen = latch()
    const failing = Stream.make("a\n").concat(
      Stream.make(1).mapPromise(() => seen.opened.then(() => Promise.reject(new Error("no")))),
    )
    const { url } = await answering(failing, CSV)
    const lines = Lines.read(Http.read(url, { headers: { connection } })).map((line) => (seen.open(), line))
    expect(await outcomeOf(lines)).toMatchObject({ rows: ["a"], error: expect.any(IoError) })
  })

  it("relays the streamed answer to a POST, and hangs up on it when the client leaves", async () => {
    const closed = latch()
    const upstream = await serve(async (request, response) =>
      response
        .on("close", closed.open)
        .writeHead(200, EVENTS)
        .write(`id: 1\ndata: ${await text(request)}\n\n`),
    )
    const answer = Http.events(upstream.url, { method: "POST", body: "question" })
    const { url } = await answering(answer.through(Sse.encode()), EVENTS)
    const events = await Http.events(url, { method: "POST" }).take(1).toArray()
    expect(events).toEqual([{ event: "message", data: "question", id: "1" }])
    await closed.opened
  })
})

it("Csv.write writes to a response behind compression", async () => {
  const written = latch()
  const { url } = await behindExpress((_, response) => written.open(runPromise(Csv.write(rows, response.type("csv")))))
  const response = await fetch(url)
  expect(response.headers.get("content-encoding")).toMatch(/gzip|br/)
  expect(await response.text()).toBe(await textOf(rows.through(Csv.encode())))
  await written.opened
})

it("Hono answers an early failure with another status", async () => {
  const { url } = await underHono((c) =>
    Http.toResponse(Stream.fail("no such report")).catch((error) => c.text(error, 404)),
  )
  expect(await errorOf(Http.read(url))).toMatchObject({ status: 404, body: "no such report" })
})

describe("an upload with a bad row", () => {
  const body = `1\noops\n${"2\n".repeat(2_000_000)}`
  const check = (input) => errorOf(Ndjson.read(input)).then((error) => `line ${error.line}`)
  const handle = async (request, response) => response.writeHead(400).end(await check(request))

  it.each([
    ["Node", () => serve(handle)],
    ["Node, through Stream.from", () => serve((request, response) => handle(Stream.from(request), response))],
    ["Express", () => behindExpress(handle)],
    ["Hono", () => underHono(async (c) => c.text(await check(c.req.raw.body), 400))],
  ])("is answered with 400 by %s", async (_, start) => {
    const { url } = await start()
    expect(await errorOf(Http.read(url, { method: "POST", body }))).toMatchObject({ status: 400, body: "line 2" })
  })

  async function neverRun(request, response) {
    Ndjson.read(request)
    await vi.waitUntil(() => request.readableLength >= request.readableHighWaterMark, 60_000)
    response.writeHead(400).end("line 2")
  }

  it.each([
    ["fails", handle],
    ["is never run", neverRun],
  ])("leaves the connection fit for the next request when its reader %s", async (_, handler) => {
    let connections = 0
    const { server, url } = await serve(handler)
    server.on("connection", () => connections++)
    const agent = new Agent({ keepAlive: true, maxSockets: 1 })
    onTestFinished(() => agent.destroy())
    const post = () => new Promise((resolve) => send(url, { method: "POST", agent }, resolve).end(body)).then(text)
    expect([await post(), await post(), connections]).toEqual(["line 2", "line 2", 1])
  })

  it("is an error if the client has left before it is read", async () => {
    const outcome = latch()
    const { url } = await serve((request) => {
      request.on("close", () => outcome.open(errorOf(Ndjson.read(request))))
      upload.destroy()
    })
    const upload = send(url, { method: "POST" }).on("error", () => {})
    upload.write("1\n2")
    expect(await outcome.opened).toMatchObject({ _tag: "IoError" })
  })

  it("is an error if the client leaves midway", async () => {
    const outcome = latch()
    const { url } = await serve((request) => outcome.open(outcomeOf(Ndjson.read(request).map(() => upload.destroy()))))
    const upload = send(url, { method: "POST" }).on("error", () => {})
    upload.write("1\n")
    expect((await outcome.opened).error.code).toBe("ECONNRESET")
  })
})
