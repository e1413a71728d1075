// This file imports nothing of Effect's: whoever knows only promises must be able to write it.
import { once } from "node:events"
import { createServer } from "node:http"
import { Stream } from "millrace"
import { expect, onTestFinished, test } from "vitest"

async function site(handle) {
  const server = createServer((request, response) => handle(Number(request.url.slice(1)), response))
  await once(server.listen(0, "127.0.0.1"), "listening")
  onTestFinished(() => void server.close().closeAllConnections())
  return async (page, { signal }) => {
    const response = await fetch(`http://127.0.0.1:${server.address().port}/${page}`, { signal })
    const text = await response.text()
    if (!response.ok) throw Object.assign(new Error(text), { status: response.status })
    return text
  }
}

const polite = {
  concurrency: 3,
  rate: { limit: 4, per: "20 millis" },
  retry: { times: 2, delay: "1 millis", while: (error) => error.status === 503 },
  timeout: "1 minute",
}

test("a crawl is bounded, keeps its rate, retries what is worth it, and reports the rest", async () => {
  const visits = Array(13).fill(0)
  const fetchPage = await site((page, response) => {
    response.statusCode = page === 7 ? 404 : visits[page] === 0 && page % 4 === 0 ? 503 : 200
    visits[page]++
    response.end(`page ${page}`)
  })
  let [running, peak] = [0, 0]
  const gauged = (page, context) => (
    (peak = Math.max(peak, ++running)),
    fetchPage(page, context).finally(() => running--)
  )

  const began = performance.now()
  const results = []
  for await (const result of Stream.range(1, 12).mapPromise(gauged, { ...polite, mode: "result" })) {
    results.push(result.success ?? result.failure.status)
  }

  expect(results).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12].map((page) => (page === 7 ? 404 : `page ${page}`)))
  expect([visits.slice(1).join(""), peak]).toEqual(["111211121112", 3])
  // Fifteen requests, at four in each stretch, cannot start in fewer than four stretches.
  expect(performance.now() - began).toBeGreaterThanOrEqual(59)
})

test("cancelling a crawl closes its open requests, and throws the reason", async () => {
  const controller = new AbortController()
  const closings = []
  const fetchPage = await site((_page, response) => {
    if (closings.push(once(response, "close")) === 3) controller.abort("enough")
  })
  const crawl = async () => {
    for await (const _ of Stream.range(1, Infinity).mapPromise(fetchPage, polite).abortOn(controller.signal));
  }
  await expect(crawl()).rejects.toBe("enough")
  expect(await Promise.all(closings)).toHaveLength(3)
})
