import { expect, it, onTestFinished } from "vitest"
import { answerPlainly, listen } from "../loopback.ts"
import { Api } from "./api.ts"
import { crawl } from "./crawler.ts"
import { RATE_LIMIT } from "./protocol.ts"

async function serve(handle) {
  const server = await listen(0, handle).open()
  onTestFinished(() => server[Symbol.asyncDispose]())
  return server.value.address
}

it("gets each file of every page once and whole, through 503s and broken answers", async () => {
  const api = new Api(45, 0)
  const downloads = await crawl(await serve(api.handle), 5).toArray()
  const expected = Array.from({ length: 45 }, (_, i) => [`/files/${i}`, String(Buffer.alloc(16_384, `File ${i}. `))])
  expect(downloads).toHaveLength(45)
  expect(new Map(downloads.map(({ path, bytes }) => [path, String(bytes)]))).toEqual(new Map(expected))
  expect(api.seen.failed).toBe(3 * 2 + 4 + 1)
})

it("has as many downloads under way as it may, and no more", async () => {
  const api = new Api(12, 0)
  const held = []
  let isOpen = false
  const address = await serve((url, response) => {
    if (url.pathname === "/files" || isOpen) return api.handle(url, response)
    held.push(() => api.handle(url, response))
    if (held.length === 3) setTimeout(() => ((isOpen = true), held.forEach((release) => release())), 50)
  })
  expect(await crawl(address, 3).toArray()).toHaveLength(12)
  expect(held).toHaveLength(3)
})

it("fetches no page that it does not need", async () => {
  const api = new Api(100, 0)
  const pages = new Set()
  const address = await serve((url, response) => (pages.add(url.search), api.handle(url, response)))
  expect(await crawl(address, 1).take(2).toArray()).toHaveLength(2)
  expect([...pages]).toEqual([""])
})

it("retries a 429 and a wrong checksum, but not a 404", async () => {
  const api = new Api(2, 0)
  const answers = { "/files/0": [429, 200], "/files/1": [404, 404] }
  const address = await serve((url, response) => {
    const status = answers[url.pathname]?.shift()
    return status ? answerPlainly(response, status, "Not the file.") : api.handle(url, response)
  })
  await expect(crawl(address, 1).toArray()).rejects.toMatchObject({ status: 404 })
  expect(answers).toEqual({ "/files/0": [], "/files/1": [404] })
})

it("is up against an API that throttles a burst", async () => {
  const api = new Api(1, 0)
  const statuses = []
  const response = { writeHead: (status) => (statuses.push(status), response), end: () => {} }
  const burst = Array.from({ length: 1000 }, () => api.handle({ pathname: "/files/0", search: "" }, response))
  await Promise.all(burst)
  expect(new Set(statuses)).toEqual(new Set([429]))
  expect(statuses.length).toBeLessThanOrEqual(1000 - RATE_LIMIT.requests)
})
