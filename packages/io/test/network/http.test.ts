import { connect } from "node:net"
import { text } from "node:stream/consumers"
import { gzipSync } from "node:zlib"
import { Csv, Http, HttpError, IoError, Lines } from "@millrace/io"
import { runPromise } from "@millrace/resource"
import { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"
import { errorOf, live, outcomeOf, textOf, watched } from "../inputs.ts"
import { latch, serve } from "./server.ts"

describe("Http.read", () => {
  it("feeds a reader, whose errors name the address without its query", async () => {
    const { url } = await serve((_, response) => response.end(gzipSync("n\n1\nx\n")))
    const { rows, error } = await outcomeOf(Csv.read(Http.read(`${url}a.csv?key=secret`), { columns: { n: "number" } }))
    expect(rows).toEqual([{ n: 1 }])
    expect(error).toMatchObject({ file: `${url}a.csv`, line: 3 })
  })

  it("makes a request for each run, as init says", async () => {
    let requests = 0
    const { url } = await serve(async (request, response) => response.end(`${++requests} ${await text(request)}`))
    const body = Http.read(url, { method: "POST", body: "hello" })
    expect([await textOf(body), await textOf(body)]).toEqual(["1 hello", "2 hello"])
  })

  it("fails with the status, and lets go of the answer", async () => {
    const closed = latch()
    const { url } = await serve((_, response) =>
      response.on("close", closed.open).writeHead(429, { "retry-after": "7" }).write("…"),
    )
    const error = await errorOf(Http.read(url))
    expect(error).toBeInstanceOf(HttpError)
    expect([error.status, error.headers.get("retry-after"), error.message]).toEqual([
      429,
      "7",
      `${url} answered 429 Too Many Requests.`,
    ])
    await closed.opened
  })

  it("aborts the request on early exit", async () => {
    const closed = latch()
    const { url } = await serve((_, response) => response.on("close", closed.open).write("a\n"))
    expect(await Lines.read(Http.read(url)).take(1).toArray()).toEqual(["a"])
    await closed.opened
  })

  it("aborts a request that has no answer yet", async () => {
    const [stop, closed] = [new AbortController(), latch()]
    const { url } = await serve((_, response) => (response.on("close", closed.open), stop.abort("stop")))
    await expect(Http.read(url).toArray(stop)).rejects.toBe("stop")
    await closed.opened
  })

  it("fails if the connection breaks or is refused", async () => {
    const { server, url } = await serve((_, response) => response.write("a", () => response.destroy()))
    expect(await errorOf(Http.read(url))).toBeInstanceOf(IoError)
    await new Promise((resolve) => server.close(resolve))
    expect((await errorOf(Http.read(url))).code).toBe("ECONNREFUSED")
  })
})

describe("Http.events", () => {
  const reconnect = { delay: 1 }
  /** Answers each request in turn, and notes the `Last-Event-ID` of each. */
  async function script(...answers) {
    const ids = []
    const { url } = await serve((request, response) => {
      const answer = answers[ids.push(request.headers["last-event-id"]) - 1] ?? answers.at(-1)
      if (typeof answer === "number") return response.writeHead(answer).end()
      response.writeHead(200, { "content-type": "text/event-stream; charset=utf-8" })
      if (typeof answer === "string") response.end(answer)
      else answer(response)
    })
    return { url, ids }
  }

  it("parses as the standard says", async () => {
    const { url } = await script(
      "\ufeff: note\r\ndata:a\rdata:  b\n\nevent: tick\ndata\n\nevent: none\n\nother: x\ndata: é\n\ndata: cut\n",
    )
    expect(await Http.events(url).toArray()).toEqual([
      { event: "message", data: "a\n b", id: undefined },
      { event: "tick", data: "", id: undefined },
      { event: "message", data: "é", id: undefined },
    ])
  })

  it("resumes with the id of the last whole event, until the server answers 204", async () => {
    const broken = (response) =>
      response.write("id: 2\ndata: b\n\nid: 3\ndata: c", () => setTimeout(() => response.destroy(), 30))
    const { url, ids } = await script("retry: 1\nid: 1\ndata: a\n\n", broken, 503, "id: é\ndata: c\n\n", 204)
    const events = await Http.events(url, { headers: { "Last-Event-ID": "0" } }).toArray()
    expect(events.map(({ id, data }) => id + data)).toEqual(["1a", "2b", "éc"])
    expect(ids).toEqual(["0", "1", "2", "2", Buffer.from("é").toString("latin1")])
  })

  it("gives up after so many attempts in a row", async () => {
    const { url, ids } = await script("id: 1\ndata: a\n\n", 503)
    const { rows, error } = await outcomeOf(Http.events(url, { reconnect: { ...reconnect, times: 2 } }))
    expect([rows.length, error.status, ids.length]).toEqual([1, 503, 3])
  })

  it("does not reconnect after a refusal, when told not to, or with nothing to resume from", async () => {
    expect((await errorOf(Http.events((await script("id: 1\n\n", 401)).url, { reconnect }))).status).toBe(401)
    expect(await Http.events((await script("id: 1\ndata: a\n\n")).url, { reconnect: false }).toArray()).toHaveLength(1)
    const { url } = await script((response) => response.write("data: a\n\n", () => response.destroy()))
    expect(await errorOf(Http.events(url, { reconnect }))).toBeInstanceOf(IoError)
  })

  it("refuses an answer of another type, and an event past the limit", async () => {
    const { url } = await serve((_, response) => response.setHeader("content-type", "text/html").end("<p>Log in</p>"))
    expect((await errorOf(Http.events(url))).message).toContain('"text/html", not an event stream')
    const endless = await script((response) => response.write(`data: ${"x".repeat(2 ** 20)}\n`.repeat(17)))
    expect((await errorOf(Http.events(endless.url))).message).toContain("longer than 16 MiB")
  })
})

describe("Http.respond", () => {
  /** Answers with the stream. `ending` is how `respond` ended. */
  async function answering(stream, init?) {
    const ended = latch()
    const served = await serve((_, response) =>
      runPromise(Http.respond(stream, response, init)).then(() => ended.open("succeeded"), ended.open),
    )
    return { ...served, ending: ended.opened }
  }

  it.each([{ "x-kind": "rows" }, new Headers({ "x-kind": "rows" })])("sends the head and the body", async (headers) => {
    const { url, ending } = await answering(Stream.make({ a: 1 }).through(Csv.encode()), { status: 201, headers })
    const response = await fetch(url)
    expect([response.status, response.headers.get("x-kind"), await response.text()]).toEqual([201, "rows", "a\n1\n"])
    expect(await ending).toBe("succeeded")
  })

  it.each([
    ["quiet", live("a\n")],
    ["endless", Stream.make("a\n".repeat(10_000)).forever()],
  ])("releases a stream that is %s when the client leaves", async (_, stream) => {
    const source = watched(stream)
    const { url, ending } = await answering(source.stream)
    await Lines.read(Http.read(url)).take(1).toArray()
    expect([await ending, source.isReleased]).toEqual(["succeeded", true])
  })

  it("starts nothing for HEAD, or for a client that has already left", async () => {
    const { url, ending } = await answering(Stream.fail("started"))
    await fetch(url, { method: "HEAD" })
    expect(await ending).toBe("succeeded")

    const [stop, left] = [new AbortController(), latch()]
    const late = await serve((_, response) => (response.on("close", () => left.open(response)), stop.abort()))
    await expect(fetch(late.url, stop)).rejects.toThrow(/abort/)
    await expect(runPromise(Http.respond(Stream.fail("started"), await left.opened))).resolves.toBeUndefined()
  })

  it("breaks the connection when the stream fails, even with an error of its own kind", async () => {
    const error = new IoError({ operation: "read", file: "rows.csv", cause: "lost" })
    const { url, ending } = await answering(Stream.make("a\n").concat(Stream.fail(error)))
    await expect(fetch(url).then((response) => response.text())).rejects.toThrow(/terminated/)
    expect(await ending).toBe(error)
  })

  it("resets the connection of an HTTP/1.0 client, to which a close would be the end", async () => {
    const received = latch()
    const failLater = Stream.fromEffect(Effect.flip(Effect.promise(() => received.opened)))
    const { server } = await answering(Stream.make("body").concat(failLater))
    const socket = connect(server.address().port, "127.0.0.1")
    socket.on("data", (data) => data.includes("body") && received.open()).write("GET / HTTP/1.0\r\n\r\n")
    await expect(text(socket)).rejects.toThrow(/ECONNRESET/)
  })
})
