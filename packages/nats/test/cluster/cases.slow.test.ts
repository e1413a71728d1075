import { setTimeout as sleep } from "node:timers/promises"
import { runPromise } from "@millrace/resource"
import { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import { expect, it } from "vitest"
import { describeUnless } from "../../../../test/prerequisite.ts"
import { RemotePool } from "../../src/index.ts"
import { Cluster, clusterAbsence, inTime, VERSIONS } from "../support/cluster.ts"
import { stored, upTo } from "../support/server.ts"

const declare = ({ nats }, options) => runPromise(nats.declare("s", { subjects: ["s"], replicas: 3, ...options }))
const ascending = (numbers) => numbers.toSorted((a, b) => a - b)

describeUnless(clusterAbsence, "a cluster", () => {
  const onEach = (name, body) => it.concurrent.each(VERSIONS)(`${name}, on %s`, (version) => Cluster.use(version, body))

  onEach("gives every message to a consumer and to a worker, and stores a repeated id once", async (cluster) => {
    const { nats } = cluster
    await declare(cluster)
    const dropped = []
    await runPromise(nats.write(Stream.make(1, 1, 2), "s", { id: (n) => n, onDuplicate: (n) => dropped.push(n) }))
    expect([await stored(nats, "s"), dropped]).toEqual([[1, 2], [1]])

    await runPromise(nats.write(Stream.range(3, 300), "s"))
    const seen = new Set()
    cluster.fork(nats.consume("s", (message) => seen.add(message.json()), { name: "c" }))
    await inTime(() => expect(ascending([...seen])).toEqual(upTo(300)))

    cluster.fork(RemotePool.serve(nats, "p", { same: (n) => n }, { replicas: 3 }))
    const pool = RemotePool.make(nats, "p", { replicas: 3 })
    expect(await runPromise(pool.use((p) => Stream.range(1, 300).through(p.map("same")).runCollect()))).toEqual(
      upTo(300),
    )
  })

  onEach("waits for the one node that holds a stream", async (cluster) => {
    await declare(cluster, { replicas: 1 })
    const holder = await cluster.leaderOf(["s"])
    const nats = await cluster.connect()
    await runPromise(nats.write(Stream.make(1), "s"))
    const [read, consumed] = [[], new Set()]
    const start = (name) => {
      cluster.fork(nats.read("s").runForEach((message) => Effect.sync(() => read.push(name + message.json()))))
      cluster.fork(nats.consume("s", (message) => consumed.add(name + message.json()), { name, ackWait: 2000 }))
    }
    start("early")
    await inTime(() => expect([read.length, consumed.size]).toEqual([1, 1]))
    await holder.stop()
    // With `rejects`, Vitest may charge an attempt that fails to another of the concurrent tests.
    await inTime(async () => expect(await cluster.manager.streams.info("s").catch(String)).toMatch("offline"))
    start("late")
    await sleep(8000)
    await holder.start()
    await runPromise(nats.write(Stream.make(2), "s"))
    const all = ["early1", "early2", "late1", "late2"]
    await inTime(() => expect([read.toSorted(), [...consumed].toSorted()]).toEqual([all, all]))
  })

  onEach("confirms nothing without a quorum, and later stores what the leader lost", async (cluster) => {
    await declare(cluster, { duplicateWindow: "1 hour" })
    const leader = await cluster.leaderOf(["s"])
    const others = cluster.nodes.filter((node) => node !== leader)
    const write = (nats) => nats.write(Stream.make(1, 2, 3), "s", { id: (n) => n, onDuplicate: () => {} })
    const hasty = await cluster.connect({ retryFor: 1000 }, [leader])
    await Promise.all(others.map((node) => node.stop("SIGKILL")))
    await expect(runPromise(write(hasty))).rejects.toThrow("within retryFor")

    // The others elect a leader that never had the messages. Then the old one, which remembers their ids, leads again.
    leader.setPaused(true)
    for (const node of others) await node.start()
    const patient = await cluster.connect({ retryFor: "2 minutes", ignoreClusterUpdates: true }, others)
    await runPromise(patient.write(Stream.make(0), "s"))
    leader.setPaused(false)
    await cluster.elect(["s"], leader)
    await runPromise(write(patient))
    expect(ascending(await stored(patient, "s"))).toEqual([0, 1, 2, 3])
  })

  onEach("fails a reader whose stream is made again", async (cluster) => {
    const { nats, manager } = cluster
    await declare(cluster)
    await runPromise(nats.write(Stream.range(1, 5), "s"))
    const replace = async () => {
      await manager.streams.delete("s")
      await declare(cluster)
      await runPromise(nats.write(Stream.range(101, 110), "s"))
    }
    const reading = nats.read("s").mapPromise(async (message) => message.json() === 5 && replace())
    await expect(reading.take(6).toArray()).rejects.toThrow("deleted and recreated")
  })

  onEach("asks again for a stream that may not be known yet, and then says that there is none", async (cluster) => {
    const nats = await cluster.connect({ retryFor: Infinity })
    const before = nats.client.stats().outMsgs
    await expect(stored(nats, "s")).rejects.toThrow(`no stream stores "s"`)
    expect(nats.client.stats().outMsgs - before).toBeGreaterThan(1)
  })

  it.concurrent("replaces a reader's consumer that answers, but has stopped delivering", () =>
    Cluster.use("newest", async (cluster) => {
      const { nats, manager } = cluster
      await declare(cluster)
      await runPromise(nats.write(Stream.make(1), "s"))
      const freeze = async () => {
        const [{ name }] = await manager.consumers.list("s").next()
        await manager.consumers.pause("s", name, new Date(Date.now() + 3_600_000))
        await inTime(async () => expect(await manager.consumers.info("s", name)).toMatchObject({ paused: true }))
        await runPromise(nats.write(Stream.make(2), "s"))
      }
      const values = nats.read("s").map((message) => message.json())
      expect(
        await values
          .mapPromise(async (n) => (n === 1 && (await freeze()), n))
          .take(2)
          .toArray(),
      ).toEqual([1, 2])
    }))

  it.concurrent("sends again what a full queue has turned away", () =>
    Cluster.use(
      "newest",
      async (cluster) => {
        await declare(cluster)
        await runPromise(cluster.nats.write(Stream.range(1, 1000), "s", { onDuplicate: Effect.fail }))
        expect(ascending(await stored(cluster.nats, "s"))).toEqual(upTo(1000))
      },
      "jetstream { max_buffered_msgs: 16 }",
    ))
})
