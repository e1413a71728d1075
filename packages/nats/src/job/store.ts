import { randomUUID } from "node:crypto"
import { CheckpointError } from "@millrace/durable"
import { JetStreamApiCodes } from "@nats-io/jetstream"
import { type KV, Kvm } from "@nats-io/kv"
import { nanos } from "@nats-io/transport-node"
import * as Effect from "effect/Effect"
import type { NatsError } from "../errors.ts"
import type { Link } from "../link.ts"
import { hasCode, isMissing } from "../temporary.ts"
import { ensureStream } from "../streams.ts"
import { FORMAT, type Manifest, type PartitionRecord } from "./records.ts"
import type { Settings } from "./settings.ts"

export type StoreError = NatsError | CheckpointError

/** A partition's record, and the revision that a write must name to replace it. Before the first write that is 0. */
export interface Seen {
  readonly partition: number
  readonly record: PartitionRecord | undefined
  readonly revision: number
}

const DESCRIPTION = "The events of the Millrace job "

export const lostRace = (error: unknown): boolean => hasCode(error, JetStreamApiCodes.StreamWrongLastSequence)

/** A job's place on the server: its stream of events and its bucket. */
export class Store {
  /** The name of both. */
  readonly name: string
  /** The manifest's. The one drawn here stands only if this process is the job's first. */
  id: string = randomUUID()

  private constructor(
    readonly link: Link,
    readonly settings: Settings,
    readonly bucket: KV,
  ) {
    this.name = nameOf(settings)
  }

  /** Makes what is missing, and refuses what belongs to another job. Any number of processes may do this at once. */
  static open(link: Link, settings: Settings): Effect.Effect<Store, StoreError> {
    const { replicas } = settings
    const bucket = link.request(`open the job "${settings.name}"`, () => {
      if (replicas > 1) checkReplicatedSwaps(link)
      // A direct read may be answered by a replica that is behind.
      const options = { history: 1, replicas, allow_direct: false }
      const create = (): Promise<KV> => new Kvm(link.js).create(nameOf(settings), options)
      // The second try finds the bucket, if the first met another process that was making it.
      return create().catch(create)
    })
    return Effect.flatMap(bucket, (opened) => {
      const store = new Store(link, settings, opened)
      return store.settleManifest().pipe(
        Effect.tap((manifest) => store.checkUnchanged(manifest)),
        Effect.tap((manifest) => store.settleStream(manifest)),
        Effect.as(store),
      )
    })
  }

  /** It completes "To start over, remove …". */
  get place(): string {
    return `the stream and the key-value bucket "${this.name}", or give the job another name`
  }

  subjectOf(partition: number): string {
    return subjectOf(this.settings, partition)
  }

  request<A>(operation: string, request: () => Promise<A>): Effect.Effect<A, NatsError> {
    return this.link.request(`${operation} of the job "${this.settings.name}"`, request)
  }

  see(partition: number): Effect.Effect<Seen, StoreError> {
    return Effect.map(this.load<PartitionRecord>(`partition.${partition}`), (entry) => ({
      partition,
      record: entry?.value,
      revision: entry?.revision ?? 0,
    }))
  }

  seeAll(): Effect.Effect<Array<Seen>, StoreError> {
    return Effect.forEach(this.partitions, (partition) => this.see(partition), { concurrency: 32 })
  }

  get partitions(): Array<number> {
    return Array.from({ length: this.settings.partitions }, (_, partition) => partition)
  }

  refuse(reason: CheckpointError["reason"], why: string): CheckpointError {
    return new CheckpointError({
      job: this.settings.name,
      reason,
      detail: `${why}. To start over, remove ${this.place}.`,
    })
  }

  private load<A>(key: string): Effect.Effect<{ value: A; revision: number } | undefined, StoreError> {
    return Effect.gen({ self: this }, function* () {
      const entry = yield* this.request(`read "${key}"`, () => this.bucket.get(key))
      if (entry === null) return undefined
      const damaged = (): CheckpointError => this.refuse("damaged", `its record "${key}" is damaged or was deleted`)
      const value = yield* Effect.try({ try: () => entry.json<{ format?: number } | null>(), catch: damaged })
      if (value?.format === 1 || value?.format === FORMAT) return { value: value as A, revision: entry.revision }
      if (!(value?.format !== undefined && value.format > FORMAT)) return yield* damaged()
      const why = `its record "${key}" has format ${value.format}. To go on, use the release of Millrace that wrote it`
      return yield* this.refuse("newer", why)
    })
  }

  private settleManifest(): Effect.Effect<Manifest, StoreError> {
    const { version, partitions } = this.settings
    const proposal: Manifest = { format: FORMAT, id: this.id, version, partitions, hasStream: false }
    return Effect.flatMap(this.load<Manifest>("job"), (entry) => {
      if (entry !== undefined) {
        this.id = entry.value.id
        return Effect.succeed(entry.value)
      }
      const propose = this.request(`write "job"`, () =>
        this.bucket.create("job", JSON.stringify(proposal)).catch((error) => lostRace(error) || Promise.reject(error)),
      )
      return Effect.andThen(propose, this.settleManifest())
    })
  }

  private checkUnchanged(manifest: Manifest): Effect.Effect<void, CheckpointError> {
    const changed = (["version", "partitions"] as const).find((option) => manifest[option] !== this.settings[option])
    if (changed === undefined) return Effect.void
    const why = `"${changed}" was ${manifest[changed]} when it was first used, and is now ${this.settings[changed]}`
    return Effect.fail(this.refuse("changed", why))
  }

  /** A cluster may tell several who make a stream at once that each has succeeded, so all must ask for the same one. */
  private settleStream(manifest: Manifest): Effect.Effect<unknown, StoreError> {
    const { link, name, settings } = this
    const wanted = {
      name,
      description: DESCRIPTION + manifest.id,
      subjects: [subjectOf(settings, "*")],
      duplicate_window: nanos(settings.duplicateWindow),
      num_replicas: settings.replicas,
    }
    const stream = this.request("open the events", () =>
      manifest.hasStream ? link.manager.streams.info(name) : ensureStream(link, wanted),
    ).pipe(Effect.catch((error) => (isMissing(error.cause) ? Effect.succeed(undefined) : Effect.fail(error))))
    return Effect.flatMap(stream, (found): Effect.Effect<unknown, StoreError> => {
      const isOwn = found?.config.description === wanted.description
      if (manifest.hasStream) {
        return isOwn ? Effect.void : Effect.fail(this.refuse("input", "its stream of events was removed or replaced"))
      }
      if (!isOwn) return Effect.fail(this.refuse("damaged", "it has a stream of events, but its bucket was removed"))
      return this.request(`write "job"`, () => this.bucket.put("job", JSON.stringify({ ...manifest, hasStream: true })))
    })
  }
}

/** Up to 2.9.20 at least, a replicated stream could let two writers both win one compare-and-set. */
function checkReplicatedSwaps({ client }: Link): void {
  const version = client.info?.version ?? ""
  if (!/^2\.\d\./.test(version)) return
  throw new Error(`replicas need nats-server 2.10 or later, since ${version} may give one lease to two processes`)
}

const nameOf = ({ name }: Settings): string => `millrace-job-${name}`
export const subjectOf = ({ name }: Settings, partition: number | "*"): string => `millrace.job.${name}.${partition}`
