import { runPromise } from "@millrace/resource"
import { Stream } from "@millrace/stream"
import { jetstreamManager } from "@nats-io/jetstream"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import { expect, it, onTestFinished } from "vitest"
import { RemotePool } from "../../src/index.ts"
import { background, connect, describeWithServer, eventually, freshName, upTo } from "../support/server.ts"

class TooSmall extends Data.TaggedError("TooSmall") {
  get message() {
    return `Less than ${this.least}.`
  }
}

describeWithServer("RemotePool", (server) => {
  async function setUp() {
    const name = freshName()
    const nats = await connect(server)
    const open = await RemotePool.make(nats, name).open()
    onTestFinished(() => open[Symbol.asyncDispose]())
    const serve = async (functions, options) => {
      const own = await connect(server)
      background(RemotePool.serve(own, name, functions, options))
      return own
    }
    const manager = await jetstreamManager(nats.client)
    const count = async (kind) => (await manager.streams.info(`millrace-${kind}-${name}`)).state.messages
    return { pool: open.value, open, name, serve, count }
  }

  /** A worker whose connection ends as soon as it has a task. */
  async function doomed(serve, options) {
    const own = await serve({ work: () => own.client.close().then(() => new Promise(() => {})) }, options)
    await own.client.closed()
  }

  it("copies inputs and results of plain, async and Effect functions, and leaves nothing stored", async () => {
    const { pool, serve, count } = await setUp()
    await serve({ plain: (a) => a, later: async (a) => a, effect: Effect.succeed })
    const value = { map: new Map([[1n, NaN]]), at: new Date(5), none: undefined }
    for (const name of ["plain", "later", "effect"])
      expect(await runPromise(pool.call(name, value))).toStrictEqual(value)
    await eventually(async () => expect([await count("tasks"), await count("answers")]).toEqual([0, 0]))
  })

  it("maps in order over several workers, with bounded work in flight", async () => {
    const { pool, serve, count } = await setUp()
    const squares = Stream.range(1, 40)
      .through(pool.map("square", { concurrency: 4 }))
      .toArray()
    await eventually(async () => expect(await count("tasks")).toBe(4))
    const started = []
    const square = (worker) => async (n) => {
      started.push(worker)
      await eventually(() => expect(new Set(started).size).toBe(2))
      return n * n
    }
    expect(await count("tasks")).toBe(4)
    await Promise.all([serve({ square: square("a") }), serve({ square: square("b") })])
    expect(await squares).toEqual(upTo(40).map((n) => n * n))
    expect(started).toHaveLength(40)
  })

  it("gives an Effect's failure as a typed error, with its tag and fields", async () => {
    const { pool, serve } = await setUp()
    await serve({ check: () => Effect.fail(new TooSmall({ least: 3 })), plain: Effect.fail })
    const caught = await runPromise(Effect.catchTag(pool.call("check"), "TooSmall", Effect.succeed))
    expect([caught.least, caught.message, caught instanceof Error]).toEqual([3, "Less than 3.", true])
    await expect(runPromise(pool.call("plain", "no"))).rejects.toBe("no")
  })

  it("answers with a RemoteError for whatever else goes wrong, and serves on", async () => {
    const { pool, serve } = await setUp()
    await serve({
      throws: () => JSON.parse("{"),
      huge: () => "x".repeat(2 ** 20),
      closure: () => () => 1,
      one: () => 1,
    })
    const failure = (...call) => runPromise(Effect.flip(pool.call(...call)))
    const fault = (reason, words) => ({ reason, message: expect.stringContaining(words) })
    expect(await failure("throws")).toMatchObject({
      _tag: "RemoteError",
      task: "throws",
      reason: "threw",
      cause: { name: "SyntaxError" },
    })
    expect(await failure("toString")).toMatchObject(fault("missing", `serves no function "toString"`))
    expect(await failure("huge")).toMatchObject(fault("uncopyable", "max_payload"))
    expect(await failure("closure")).toMatchObject(fault("uncopyable", "result can't be sent back"))
    expect(await failure("one", () => 1)).toMatchObject(fault("uncopyable", "input can't be copied"))
    expect((await failure("one", "x".repeat(2 ** 20))).message).toContain("max_payload")
    expect(await runPromise(pool.call("one"))).toBe(1)
  })

  it.each([
    ["redoes the task of a dead worker", 5, { success: "done" }],
    [
      "fails a task that has used up its workers",
      1,
      { failure: { reason: "died", detail: expect.stringContaining("none finished") } },
    ],
  ])("%s", async (_, maxDeliveries, outcome) => {
    const { pool, serve } = await setUp()
    const result = runPromise(Effect.result(pool.call("work")))
    await doomed(serve, { ackWait: 300 })
    await serve({ work: () => "done" }, { ackWait: 300, maxDeliveries })
    expect(await result).toMatchObject(outcome)
  })

  it("hands its task to another worker at once when a worker is interrupted", async () => {
    const { pool, serve, name } = await setUp()
    const result = runPromise(pool.call("work"))
    const signals = []
    const work = (_, { signal }) => new Promise(() => signals.push(signal))
    const first = background(RemotePool.serve(await connect(server), name, { work }, { ackWait: "1 hour" }))
    await eventually(() => expect(signals).toHaveLength(1))
    await first.stop()
    await serve({ work: () => "done" }, { ackWait: "1 hour" })
    expect([await result, signals[0].aborted]).toEqual(["done", true])
  })

  it("loses no task or answer when the server restarts", async () => {
    const { pool, serve } = await setUp()
    const restarts = []
    await serve(
      { same: async (n) => (n === 10 && (await (restarts[0] ??= server.restart())), n) },
      { concurrency: 4, ackWait: 1000, maxDeliveries: 50 },
    )
    expect(await Stream.range(1, 60).through(pool.map("same")).toArray()).toEqual(upTo(60))
    expect(restarts).toHaveLength(1)
  })

  it("withdraws an interrupted task, and fails the calls that outlast the pool", async () => {
    const { pool, open, count } = await setUp()
    const first = background(pool.call("work"))
    await eventually(async () => expect(await count("tasks")).toBe(1))
    await first.stop()
    await eventually(async () => expect(await count("tasks")).toBe(0))
    const second = runPromise(Effect.flip(pool.call("work")))
    await open[Symbol.asyncDispose]()
    expect((await second).message).toContain("has been released")
  })
})
