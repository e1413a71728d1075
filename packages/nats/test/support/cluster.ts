import { existsSync } from "node:fs"
import { homedir } from "node:os"
import { join } from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { type JetStreamManager, jetstreamManager } from "@nats-io/jetstream"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { vi } from "vitest"
import { NatsServer } from "../../../../examples/cluster/server.ts"
import { freePort } from "../../../../test/programs.ts"
import { Nats } from "../../src/index.ts"

export const VERSIONS = ["2.10", "newest"]

const programOf = (version: string): string =>
  join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "millrace/nats", version, "nats-server")

export const clusterAbsence = VERSIONS.every((version) => existsSync(programOf(version)))
  ? undefined
  : "needs the servers that .ci/nats fetches"

/** A stream, or one of its consumers. Each elects a leader of its own. */
export type Group = readonly [stream: string, consumer?: string]

/** Waits out elections. The limit is reached only by a failing test. */
export const inTime = <A>(check: () => A | Promise<A>): Promise<A> =>
  vi.waitFor(check, { timeout: 120_000, interval: 200 })

/**
 * On several threads, 2.10.27 has a race at its start: about one server in a hundred can never send to the others,
 * even with no client at work, and so takes part in no election.
 */
const environmentOf = (version: string): NodeJS.ProcessEnv => (version === "2.10" ? { GOMAXPROCS: "1" } : {})

/** Three servers on loopback. It releases all that was started through it, so tests that use one can run at once. */
export class Cluster {
  readonly nodes: Array<NatsServer> = []
  nats!: Nats
  manager!: JetStreamManager
  private readonly releases: Array<() => PromiseLike<unknown>> = []

  /** `settings` are lines for each server's configuration file. */
  static async use(version: string, body: (cluster: Cluster) => Promise<void>, settings = ""): Promise<void> {
    const cluster = new Cluster()
    try {
      await cluster.start(version, settings)
      await body(cluster)
    } finally {
      for (const release of cluster.releases.toReversed()) await release()
    }
  }

  async connect(options?: Parameters<typeof Nats.connect>[1], nodes = this.nodes): Promise<Nats> {
    const urls = nodes.map((node) => node.url)
    const open = await Nats.connect(urls, options).open()
    this.releases.push(() => open[Symbol.asyncDispose]())
    return open.value
  }

  fork<A, E>(effect: Effect.Effect<A, E>): Fiber.Fiber<A, E> {
    const fiber = Effect.runFork(effect)
    this.releases.push(() => Effect.runPromise(Fiber.interrupt(fiber)))
    return fiber
  }

  /** The leader, once all its replicas have caught up. All the nodes must be running. */
  leaderOf([stream, consumer]: Group): Promise<NatsServer> {
    const { streams, consumers } = this.manager
    return inTime(async () => {
      const { cluster } = await (consumer === undefined ? streams.info(stream) : consumers.info(stream, consumer))
      const isBehind = cluster?.replicas?.some(({ current }) => !current)
      if (cluster?.leader && !isBehind) return this.nodes[Number(cluster.leader.slice(1))]!
      throw new Error(`${stream} ${consumer ?? ""} has not settled: ${JSON.stringify(cluster)}`)
    })
  }

  async stepDown(group: Group): Promise<void> {
    const subject = `$JS.API.${group.length === 1 ? "STREAM" : "CONSUMER"}.LEADER.STEPDOWN.${group.join(".")}`
    await inTime(async () => {
      const answer = await this.nats.client.request(subject)
      if (!answer.json<{ success?: boolean }>().success) throw new Error(answer.string())
    })
  }

  /** Has leaders step down until this node is elected. Any of the others may be. */
  async elect(group: Group, node: NatsServer): Promise<void> {
    while ((await this.leaderOf(group)) !== node) {
      await this.stepDown(group)
      await sleep(300)
    }
  }

  private async start(version: string, settings: string): Promise<void> {
    const addresses = [await freePort(), await freePort(), await freePort()].map((port) => `127.0.0.1:${port}`)
    const routes = JSON.stringify(addresses.map((address) => `nats://${address}`))
    // Its own name keeps it apart from any other cluster that comes upon one of its ports.
    const name = `c${crypto.randomUUID()}`
    for (const [i, address] of addresses.entries()) {
      const cluster = `cluster { name: ${name}, listen: "${address}", routes: ${routes} }`
      const node = new NatsServer(
        `server_name: n${i}\n${cluster}\n${settings}`,
        programOf(version),
        environmentOf(version),
      )
      this.nodes.push(node)
      this.releases.push(() => node.remove())
      await node.start(await freePort())
    }
    this.nats = await this.connect()
    this.manager = await jetstreamManager(this.nats.client, { checkAPI: false, timeout: 2000 })
    await inTime(() => this.manager.streams.add({ name: "ready", num_replicas: 3 }))
  }
}
