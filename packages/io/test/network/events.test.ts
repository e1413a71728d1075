import { getEventListeners } from "node:events"
import { Http, IoError } from "@millrace/io"
import { runPromise } from "@millrace/resource"
import * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"
import { errorOf, outcomeOf } from "../inputs.ts"
import { serve } from "./server.ts"

/** The waits of a run, none of which takes any time. */
async function waitsOf(stream) {
  const waits = []
  const sleep = (duration) => Effect.sync(() => void waits.push(Duration.toMillis(duration)))
  const clock = Object.assign(Object.create(await runPromise(Clock.clockWith(Effect.succeed))), { sleep })
  await runPromise(Effect.provideService(Effect.ignore(stream.runDrain()), Clock.Clock, clock))
  return waits
}

const busy = (status, headers) => (response) => response.writeHead(status, headers).end()

describe("Http.events", () => {
  const reconnect = { delay: 1 }
  /** Answers each request in turn, and notes the `Last-Event-ID` of each. */
  async function script(...answers) {
    const ids = []
    const { url } = await serve((request, response) => {
      const answer = answers[ids.push(request.headers["last-event-id"]) - 1] ?? answers.at(-1)
      if (typeof answer === "number") return response.writeHead(answer).end()
      response.setHeader("content-type", "text/event-stream; charset=utf-8")
      if (typeof answer === "string") response.end(answer)
      else answer(response)
    })
    return { url, ids }
  }

  it("parses as the standard says", async () => {
    const { url } = await script(
      "\ufeff: note\r\ndata:a\rdata:  b\n\nevent: tick\ndata\n\nevent: none\n\nother: x\ndata: é\n\n: bye",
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

  it("takes a number for the count of attempts, as retry does", async () => {
    const { url, ids } = await script("retry: 1\nid: 1\ndata: a\n\n", 503)
    expect([(await errorOf(Http.events(url, { reconnect: 1 }))).status, ids.length]).toEqual([503, 2])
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

  it("sends a POST again only when asked to", async () => {
    const post = { method: "POST", body: "question" }
    const once = await script("retry: 1\nid: 1\ndata: a\n\n")
    expect([(await Http.events(once.url, post).toArray()).length, once.ids.length]).toEqual([1, 1])
    const again = await script("retry: 1\nid: 1\ndata: a\n\n", 204)
    await Http.events(again.url, { ...post, reconnect: true }).toArray()
    expect(again.ids).toEqual([undefined, "1"])
  })

  it.each(["data: cut\n", "data: cu", "event: tick\n", "da"])(
    "fails if it can't resume, and ends in %j",
    async (cut) => {
      const { rows, error } = await outcomeOf(Http.events((await script(`data: a\n\n${cut}`)).url))
      expect([rows.length, error.detail]).toEqual([1, "the response ends in the middle of an event."])
    },
  )

  it("backs off after retry: 0, and does not spin on a server that answers with nothing", async () => {
    const down = await script("retry: 0\ndata: a\n\n", 503)
    expect(await waitsOf(Http.events(down.url))).toEqual([0, 500, 1000, 2000, 4000])
    const empty = await script("retry: 0\n\n", "", 204)
    expect(await waitsOf(Http.events(empty.url))).toEqual([250, 250])
  })

  it.each([
    ["120", 120_000],
    ["Sun, 06 Nov 1994 08:50:00 GMT", 60_000],
    ["Sunday, 06-Nov-94 08:50:00 GMT", 60_000],
    ["Sun Nov  6 08:50:00 1994", 60_000],
    ["Sun, 06 Nov 1994 08:00:00 GMT", 1000],
    ["soon", 1000],
  ])("waits as Retry-After: %s says, even on the first request", async (value, wait) => {
    const { url } = await script(busy(429, { "retry-after": value, date: "Sun, 06 Nov 1994 08:49:00 GMT" }), 204)
    expect(await waitsOf(Http.events(url))).toEqual([wait])
  })

  it("resumes from a saved id that is not ASCII", async () => {
    const { url, ids } = await script(204)
    await Http.events(url, { headers: { "Last-Event-ID": "東京-7" } }).toArray()
    expect(Buffer.from(ids[0], "latin1").toString()).toBe("東京-7")
  })

  it("reconnects from the last id after an idle time, and fails where there is none", async () => {
    const { url, ids } = await script((response) => response.write("id: 1\ndata: a\n\n"), "data: b\n\n", 204)
    const events = await Http.events(url, { idle: 400, reconnect }).toArray()
    expect([events.map(({ data }) => data), ids]).toEqual([
      ["a", "b"],
      [undefined, "1", "1"],
    ])
    const bare = await script((response) => response.write("data: a\n\n"))
    expect((await errorOf(Http.events(bare.url, { idle: 100, reconnect }))).code).toBe("ETIMEDOUT")
  })

  it("fails at once if its signal is aborted while it waits to reconnect", async () => {
    const stop = new AbortController()
    const { url } = await script("retry: 3600000\ndata: a\n\n")
    const events = Http.events(url, stop).map(() => setTimeout(() => stop.abort("stop"), 50))
    expect((await errorOf(events)).cause).toBe("stop")
    expect(getEventListeners(stop.signal, "abort")).toEqual([])
  })
})
