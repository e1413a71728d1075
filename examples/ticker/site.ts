import { readFileSync } from "node:fs"
import { runPromise, type Stream } from "millrace"
import { Http } from "millrace/io"
import { answerPlainly, type Handler } from "../loopback.ts"
import type { Quote } from "./quotes.ts"

const asset = (file: string, type: string) => ({
  body: readFileSync(new URL(`page/${file}`, import.meta.url)),
  headers: { "content-type": `${type}; charset=utf-8` },
})

const ASSETS = new Map([
  ["/", asset("index.html", "text/html")],
  ["/chart.js", asset("chart.js", "text/javascript")],
  ["/style.css", asset("style.css", "text/css")],
])

/** The page, and at `/events` the quotes as server-sent events. A client that leaves stops its own run of `quotes`. */
export function site(quotes: Stream<Quote, Error>): Handler {
  const events = quotes.map((quote) => `data: ${JSON.stringify(quote)}\n\n`)
  const headers = { "content-type": "text/event-stream", "cache-control": "no-store" }

  return ({ pathname }, response) => {
    if (pathname === "/events") return runPromise(Http.respond(events, response, { headers }))
    const found = ASSETS.get(pathname)
    return found
      ? response.writeHead(200, found.headers).end(found.body)
      : answerPlainly(response, 404, "No such page.")
  }
}
