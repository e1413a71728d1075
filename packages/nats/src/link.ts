import { setTimeout as sleep } from "node:timers/promises"
import { backoff, messageOf } from "@millrace/base"
import { type JetStreamClient, type JetStreamManager, jetstreamManager } from "@nats-io/jetstream"
import { connect, errors, type NatsConnection, type NodeConnectionOptions } from "@nats-io/transport-node"
import * as Effect from "effect/Effect"
import { NatsError, natsError } from "./errors.ts"
import { isMissing, isTemporary, wasDeclined, wentUnheard } from "./temporary.ts"

const BACKOFF_MS = { delay: 25, factor: 2, maxDelay: 250 }
/** How long the server has to confirm a last word, such as the acknowledgements that precede a close. */
const FAREWELL_MS = 1000
/** How long a cluster has to spread the news of a stream, before one that is missing counts as missing. */
const NEWS_MS = 3000
const DEFAULT_MAX_PAYLOAD = 1024 * 1024

/** The server's word that this user may not publish to a subject, or subscribe to it. */
export type Denial = InstanceType<typeof errors.PermissionViolationError>

/** The key under which a `Nats` keeps its link. */
export const LINK: unique symbol = Symbol("millrace/nats/link")

/**
 * A connection that outlasts its server's restarts. The client reconnects, but drops what it was sending and leaves
 * those requests to time out; this repeats them. Its timers are real, as the server's deadlines are.
 */
export class Link {
  readonly js: JetStreamClient
  /** Whether JetStream may be spread over several servers. Of those in a domain, the client knows nothing. */
  readonly clustered: boolean
  private readonly watchers = new Set<() => void>()
  private readonly denialWatchers = new Set<(denial: Denial) => void>()
  private connected = true
  private knownPayload = DEFAULT_MAX_PAYLOAD

  private constructor(
    readonly client: NatsConnection,
    readonly manager: JetStreamManager,
    private readonly retryFor: number,
    readonly inboxPrefix: string | undefined,
    domain: string | undefined,
  ) {
    this.js = manager.jetstream()
    this.clustered = domain !== undefined || Boolean(client.info?.cluster)
    void this.watch()
  }

  static async open(options: NodeConnectionOptions, retryFor: number, domain: string | undefined): Promise<Link> {
    const defaults = { maxReconnectAttempts: -1, reconnectTimeWait: 250, pingInterval: 10_000, noAsyncTraces: true }
    const client = await connect({ ...defaults, ...options })
    try {
      const manager = await jetstreamManager(client, { checkAPI: false, ...(domain !== undefined && { domain }) })
      if (domain !== undefined) await checkDomain(manager, domain)
      else if (!client.info?.jetstream && !client.info?.cluster) {
        throw new Error("it has no JetStream; start it with -js, or give the domain of a server that has")
      }
      return new Link(client, manager, retryFor, options.inboxPrefix, domain)
    } catch (error) {
      await client.close()
      throw error
    }
  }

  /** The most bytes in a message, headers included. The client forgets this while it reconnects. */
  get maxPayload(): number {
    return (this.knownPayload = this.client.info?.max_payload ?? this.knownPayload)
  }

  /** Calls `watcher` when the connection was lost, replaced or closed, until the function that this returns is called. */
  onBreak(watcher: () => void): () => void {
    this.watchers.add(watcher)
    return () => this.watchers.delete(watcher)
  }

  /** As `onBreak`, for a denial. Only a request hears of its own: a plain message is dropped, and its sender is not told. */
  onDenial(watcher: (denial: Denial) => void): () => void {
    this.denialWatchers.add(watcher)
    return () => this.denialWatchers.delete(watcher)
  }

  /** Repeats `request` until the server answers it, so it must be safe to repeat. Rejects with a `NatsError`. */
  async persist<A>(operation: string, request: () => Promise<A>, signal: AbortSignal): Promise<A> {
    let deadline: number | undefined
    let missingSince: number | undefined
    for (let attempt = 1; ; attempt++) {
      try {
        signal.throwIfAborted()
        return await this.unlessBroken(request)
      } catch (cause) {
        const now = performance.now()
        if (this.clustered && isMissing(cause)) {
          if (now - (missingSince ??= now) >= NEWS_MS) throw natsError(operation, cause)
        } else if (!isTemporary(cause)) throw natsError(operation, cause)
        else if (now >= (deadline ??= now + this.retryFor)) {
          const unheard = wentUnheard(cause)
          const what = wasDeclined(cause) && !unheard ? "was not ready" : "did not answer"
          const why = unheard ? "no responders" : messageOf(cause)
          const detail = `the server ${what} within retryFor, ${this.retryFor} ms (${why})`
          throw new NatsError({ operation, detail, cause })
        }
      }
      await sleep(backoff(attempt, BACKOFF_MS), undefined, { signal })
    }
  }

  /** `persist`, as an Effect. */
  request<A>(operation: string, request: () => Promise<A>): Effect.Effect<A, NatsError> {
    return Effect.tryPromise({
      try: (signal) => this.persist(operation, request, signal),
      catch: (cause) => natsError(operation, cause),
    })
  }

  /** For tidying up, which the server does by itself in time: one brief attempt, that never fails. */
  farewell(request: () => Promise<unknown>): Promise<void> {
    return new Promise((resolve) => {
      const done = (): void => resolve(clearTimeout(timer))
      const timer = setTimeout(done, FAREWELL_MS)
      this.unlessBroken(request).then(done, done)
    })
  }

  async close(): Promise<void> {
    await this.farewell(() => this.client.flush())
    await this.client.close()
  }

  private async unlessBroken<A>(request: () => Promise<A>): Promise<A> {
    if (!this.connected && !this.client.isClosed()) throw new errors.RequestError("there is no connection")
    let forget: (() => void) | undefined
    try {
      return await new Promise((resolve, reject) => {
        forget = this.onBreak(() => reject(new errors.RequestError("the connection was lost")))
        request().then(resolve, reject)
      })
    } finally {
      forget?.()
    }
  }

  private async watch(): Promise<void> {
    const tell = (): void => Array.from(this.watchers).forEach((watcher) => watcher())
    void this.client.closed().then(tell)
    for await (const status of this.client.status()) {
      const { type } = status
      if (type === "error" && status.error instanceof errors.PermissionViolationError) {
        for (const watcher of Array.from(this.denialWatchers)) watcher(status.error)
      }
      if (type !== "disconnect" && type !== "reconnect") continue
      this.connected = type === "reconnect"
      tell()
    }
  }
}

/** A misspelt domain would otherwise look like an outage. Any answer will do, even a refusal. */
async function checkDomain(manager: JetStreamManager, domain: string): Promise<void> {
  if (await manager.getAccountInfo().then(() => false, wentUnheard)) {
    throw new Error(`no JetStream answers in the domain "${domain}"`)
  }
}
