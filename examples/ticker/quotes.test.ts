import { once } from "node:events"
import * as Effect from "effect/Effect"
import * as Queue from "effect/Queue"
import { runPromise, Stream } from "millrace"
import { Ws } from "millrace/io"
import { expect, it, onTestFinished, vi } from "vitest"
import { WebSocketServer } from "ws"
import { serveFeed } from "./feed.ts"
import { quotes } from "./quotes.ts"

const trades = [
  ["A", 1000, 10],
  ["B", 2000, 50],
  ["A", 2500, 11],
  ["A", 4000, 12],
  ["B", 7000, 51],
  ["A", 9500, 13],
].map(([symbol, time, price], id) => ({ id, symbol, time, price }))

/** A feed that sends each connection its own messages, and then closes it with an error. */
async function scripted(...connections) {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 }).on("connection", (socket) => {
    for (const message of connections.shift() ?? []) socket.send(JSON.stringify(message))
    socket.close(1011)
  })
  onTestFinished(() => server.close())
  await once(server, "listening")
  return `ws://127.0.0.1:${server.address().port}`
}

it("aligns each symbol to three seconds across reconnections, with no trade counted twice", async () => {
  const log = vi.spyOn(console, "error").mockImplementation(() => {})
  onTestFinished(() => log.mockRestore())
  const feed = await scripted(trades.slice(0, 4), [], trades)
  expect(await quotes(feed, 1).take(5).toArray()).toEqual([
    { symbol: "A", time: 3000, price: 11 },
    { symbol: "B", time: 3000, price: 50 },
    { symbol: "B", time: 6000, price: 50 },
    { symbol: "A", time: 6000, price: 12 },
    { symbol: "A", time: 9000, price: 12 },
  ])
  expect(log).toHaveBeenCalledTimes(2)
})

it("fails at a message that is no trade", async () => {
  const feed = await scripted([{ ...trades[0], price: "high" }])
  await expect(quotes(feed).toArray()).rejects.toThrow("price")
})

it("is fed by a server that cuts connections off, and replays its trades to the next", () =>
  Effect.gen(function* () {
    const drops = yield* Queue.unbounded()
    const feed = yield* serveFeed(Stream.from(trades).concat(Stream.never), Queue.take(drops))
    const connection = Ws.messages(feed)
      .map((message) => JSON.parse(message))
      .tap(({ id }) => (id === trades.at(-1).id ? Queue.offer(drops, undefined) : Effect.void))
      .catchTag("WebSocketError", ({ code }) => Stream.make(code))
    expect(yield* connection.concat(connection).runCollect()).toEqual([...trades, 1006, ...trades, 1006])
  }).pipe(Effect.scoped, runPromise))
