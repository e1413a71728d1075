import { randomUUID } from "node:crypto"
import {
  BUFFER_SIZE,
  type BufferSizeAliases,
  checkBufferSize,
  checkCount,
  checkOneOf,
  checkOptions,
  outOfRange,
} from "@millrace/base"
import type { Stream } from "@millrace/stream"
import { type Run, streamOf } from "@millrace/stream/internal"
import { AckPolicy, type ConsumerConfig, DeliverPolicy } from "@nats-io/jetstream"
import { nanos } from "@nats-io/transport-node"
import type { NatsError } from "./errors.ts"
import { type Attachment, Feed } from "./feed.ts"
import { checkHolds, endOf, type Landmark } from "./landmark.ts"
import type { Link } from "./link.ts"
import type { Delivery, Message } from "./message.ts"
import { checkFilter } from "./names.ts"
import { rethrowPlacement } from "./temporary.ts"
import type { Pull } from "./pull.ts"
import { findStream, lastSequence, ledStream } from "./streams.ts"

/** The options of `read`. */
export interface ReadOptions extends BufferSizeAliases {
  /** The oldest message kept (`"start"`, the default), the next to be stored (`"end"`), a sequence, or a time. */
  readonly from?: "start" | "end" | number | Date | undefined
  /** With `false`, the stream ends with the last message that was there when it began. */
  readonly follow?: boolean | undefined
  /** How many messages are read ahead. The default is 1,024. */
  readonly bufferSize?: number | undefined
}

export interface Reading {
  readonly subject: string
  /** `{ after }` is a sequence that the stream need not reach back to. */
  readonly from: NonNullable<ReadOptions["from"]> | { readonly after: number }
  readonly follow: boolean
  readonly bufferSize: number
}

/** After this long without a request, the server forgets a reader. One that was only slow attaches again. */
const ABANDONED_MS = 60_000
/** How long a reader on a cluster believes a consumer that has nothing for it, before it asks the stream's leader. */
const DOUBT_MS = 10_000

export function read(link: Link, subject: string, options: ReadOptions = {}): Stream<Message, NatsError> {
  return readFrom(
    link,
    checkReading("read", subject, checkOptions("read: options", options, ["from", "follow", BUFFER_SIZE])),
  )
}

export function checkReading(caller: string, subject: string, options: ReadOptions): Reading {
  const { from = "start", follow = true } = options
  const bufferSize = checkBufferSize(caller, options, { fallback: 1024, least: 1 })
  const isSequence = Number.isSafeInteger(from) && (from as number) >= 1
  if (!(from === "start" || from === "end" || isSequence || (from instanceof Date && from.getTime() >= 0))) {
    throw outOfRange(`${caller}: from`, `"start", "end", a sequence from 1 up, or a Date`, from)
  }
  return {
    subject: checkFilter(`${caller}: subject`, subject),
    from,
    follow: checkOneOf(`${caller}: follow`, follow, [true, false]),
    bufferSize: checkCount(`${caller}: bufferSize`, bufferSize, 1),
  }
}

export function readFrom(link: Link, reading: Reading): Stream<Message, NatsError> {
  return streamOf({ open: (run) => new Reader(link, reading, run) })
}

/** What is settled once, when a reading begins. */
interface Range {
  readonly stream: string
  /** The sequence before the first that is wanted. */
  readonly after: number
  readonly last: number
}

/** Reads in order through a consumer that takes no acknowledgements. After any doubt it makes a new one. */
class Reader extends Feed {
  private range: Range | undefined = undefined
  private consumer: string | undefined = undefined
  private landmark: Landmark = { sequence: 0 }
  private latest = 0
  private turn = 0
  /** Since when the consumer has had nothing to give. */
  private drySince: number | undefined = undefined

  constructor(
    link: Link,
    private readonly reading: Reading,
    run: Run,
  ) {
    super(link, `read "${reading.subject}"`, run)
  }

  delivered(delivery: Delivery): void {
    if (delivery.turn !== ++this.turn) return this.broke()
    this.drySince = undefined
    const { after, last } = this.range!
    const { sequence } = delivery
    if (sequence >= this.landmark.sequence) this.landmark = delivery
    // Asked to start beyond its end, as a replica that is behind may be, the server starts at its end.
    if (sequence <= after || sequence <= this.latest) return this.lapsed(false)
    this.latest = sequence
    const { from } = this.reading
    const early = from instanceof Date && delivery.time < from.getTime()
    if (sequence <= last && !early) this.offer(delivery)
    if (sequence >= last) this.end()
    else if (early) this.lapsed(false)
  }

  lapsed(ranDry: boolean): void {
    // The message that was to be the last may have been removed. A new consumer will know if any is left.
    if (ranDry && !this.reading.follow) return this.broke()
    this.refill(this.pull!)
    if (ranDry && this.link.clustered) this.doubt()
  }

  protected refill(pull: Pull): void {
    const { bufferSize } = this.reading
    const room = bufferSize - this.ready.size - pull.awaited
    if (room * 2 >= bufferSize) pull.request(room)
  }

  protected async attach(): Promise<Attachment | undefined> {
    void this.detach()
    const surveyed = this.range ?? (await this.survey())
    const { stream, last } = (this.range ??= surveyed)
    const { next } = this
    if (next > last) return undefined
    const { subject, from, follow } = this.reading
    if (this.landmark.sequence > 0) checkHolds(await ledStream(this.link, stream), this.landmark)
    const start: Partial<ConsumerConfig> =
      from instanceof Date && this.latest === 0
        ? { deliver_policy: DeliverPolicy.StartTime, opt_start_time: from.toISOString() }
        : { deliver_policy: DeliverPolicy.StartSequence, opt_start_seq: next }
    const { name, num_pending } = await this.link.manager.consumers
      .add(stream, {
        ...start,
        name: `millrace-${randomUUID()}`,
        filter_subject: subject,
        ack_policy: AckPolicy.None,
        inactive_threshold: nanos(ABANDONED_MS),
        mem_storage: true,
        num_replicas: 1,
      })
      .catch(rethrowPlacement)
    this.consumer = name
    this.turn = 0
    return follow || num_pending > 0 || (await this.hasMore()) ? { stream, consumer: name } : undefined
  }

  protected async detach(): Promise<void> {
    const { link, consumer, range } = this
    this.consumer = undefined
    if (consumer !== undefined) await link.farewell(() => link.manager.consumers.delete(range!.stream, consumer))
  }

  private get next(): number {
    return Math.max(this.range!.after, this.latest) + 1
  }

  /** A consumer on a replica that has stopped following its leader looks just like a quiet subject. */
  private doubt(): void {
    const now = performance.now()
    if (now - (this.drySince ??= now) < DOUBT_MS) return
    this.drySince = now
    const { pull, turn } = this
    void this.link.farewell(async () => {
      if ((await this.hasMore()) && this.pull === pull && this.turn === turn) this.broke()
    })
  }

  /** The leader's word, since a consumer may be on a replica that is behind. */
  private async hasMore(): Promise<boolean> {
    const { subject, from } = this.reading
    const last = await this.link.manager.streams.getMessage(this.range!.stream, { last_by_subj: subject })
    return last !== null && last.seq >= this.next && !(from instanceof Date && last.time < from)
  }

  private async survey(): Promise<Range> {
    const { link } = this
    const { subject, from, follow } = this.reading
    const stream = await findStream(link, subject)
    const last = follow ? Infinity : await lastSequence(link, stream, subject)
    if (from === "start" || from instanceof Date) return { stream, after: 0, last }
    const info = await ledStream(link, stream)
    const { state } = info
    const resumesBeyond = typeof from === "object" && from.after > state.last_seq
    this.landmark = resumesBeyond ? { sequence: from.after } : endOf(info)
    if (typeof from === "object") return { stream, after: from.after, last }
    if (from === "end") return { stream, after: state.last_seq, last }
    if (from >= state.first_seq) return { stream, after: from - 1, last }
    throw new Error(`its stream now begins at ${state.first_seq}, not ${from}; use from: "start" to accept the gap`)
  }
}
