import { checkCount, checkDuration, checkOptions, outOfRange } from "@millrace/base"
import { JetStreamApiCodes, type StreamConfig, type StreamInfo } from "@nats-io/jetstream"
import { nanos } from "@nats-io/transport-node"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type { NatsError } from "./errors.ts"
import type { Link } from "./link.ts"
import { checkFilter, checkName } from "./names.ts"
import { hasCode, NoStream, Unsettled } from "./temporary.ts"

/** The options of `declare`. What is left out is as the server has it. */
export interface DeclareOptions {
  /** The subjects whose messages the stream stores. They may have wildcards. */
  readonly subjects: ReadonlyArray<string>
  /** How long the server remembers a message's id, to drop a repeat. Its default is 2 minutes, and it is never longer than `retention`. */
  readonly duplicateWindow?: Duration.Input | undefined
  /** How long a message is kept. The default is for ever. */
  readonly retention?: Duration.Input | undefined
  /** On how many servers of a cluster each message is stored. The default is 1. */
  readonly replicas?: number | undefined
}

type Config = Partial<StreamConfig> & { readonly name: string }

export function declare(link: Link, name: string, options: DeclareOptions): Effect.Effect<void, NatsError> {
  const { subjects, duplicateWindow, retention, replicas } = checkOptions("declare: options", options, [
    "subjects",
    "duplicateWindow",
    "retention",
    "replicas",
  ])
  if (!Array.isArray(subjects) || subjects.length === 0) {
    throw outOfRange("declare: subjects", "an array of at least one subject", subjects)
  }
  const config: Config = {
    name: checkName("declare: name", name),
    subjects: subjects.map((subject) => checkFilter("declare: a subject", subject)),
  }
  if (duplicateWindow !== undefined) {
    config.duplicate_window = nanos(checkSpan("declare: duplicateWindow", duplicateWindow))
  }
  if (retention !== undefined) config.max_age = nanos(checkSpan("declare: retention", retention))
  if (replicas !== undefined) config.num_replicas = checkCount("declare: replicas", replicas, 1)
  return Effect.asVoid(
    link.request(`declare the stream "${name}"`, async () => {
      const found = await ensureStream(link, config)
      // The server shortens the window to fit the retention when it makes a stream, but refuses to in an update.
      const window = Math.min(found.config.duplicate_window, config.max_age ?? Infinity)
      await link.manager.streams.update(name, { duplicate_window: window, ...config })
    }),
  )
}

/** A duration that the server will time, in whole milliseconds. */
export const checkSpan = (name: string, value: Duration.Input): number =>
  Math.ceil(checkDuration(name, value, { positive: true, finite: true }))

function streamNamed({ manager }: Link, name: string): Promise<StreamInfo | undefined> {
  return manager.streams
    .info(name)
    .catch((error: unknown) => (hasCode(error, JetStreamApiCodes.StreamNotFound) ? undefined : Promise.reject(error)))
}

/** A stream as its leader has it. While there is none, any replica may answer, however far behind it is. */
export async function ledStream({ manager }: Link, name: string): Promise<StreamInfo> {
  const info = await manager.streams.info(name)
  if (info.config.num_replicas > 1 && !info.cluster?.leader) throw new Unsettled(`the stream "${name}" has no leader`)
  return info
}

/** The stream of this name, made if there is none. One that exists is left as it is. */
export async function ensureStream(link: Link, config: Config): Promise<StreamInfo> {
  const found = await streamNamed(link, config.name)
  if (found !== undefined) return found
  // Another process may have made it meanwhile, which the server reports in more ways than one.
  return link.manager.streams
    .add(config)
    .catch(async (error: unknown) => (await streamNamed(link, config.name)) ?? Promise.reject(error))
}

/** The name of the stream that stores a subject. */
export async function findStream({ manager }: Link, subject: string): Promise<string> {
  const names = await manager.streams.names(subject).next()
  if (names.length === 1) return names[0]!
  if (names.length === 0) throw new NoStream(`no stream stores "${subject}"; make one with declare`)
  throw new Error(`"${subject}" spans the streams ${names.join(", ")}; read each by itself`)
}

/** The sequence of the latest message on a subject, or 0. */
export async function lastSequence({ manager }: Link, stream: string, subject: string): Promise<number> {
  return (await manager.streams.getMessage(stream, { last_by_subj: subject }))?.seq ?? 0
}
