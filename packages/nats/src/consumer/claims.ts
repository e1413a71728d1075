import { Stream } from "@millrace/stream"
import { type Run, streamOf } from "@millrace/stream/internal"
import { AckPolicy, type ConsumerConfig, JetStreamApiCodes } from "@nats-io/jetstream"
import { millis, nanos } from "@nats-io/transport-node"
import type { NatsError } from "../errors.ts"
import { type Attachment, Feed } from "../feed.ts"
import type { Link } from "../link.ts"
import type { Delivery } from "../message.ts"
import { hasCode, isTemporary, rethrowPlacement } from "../temporary.ts"
import type { Pull } from "../pull.ts"
import { findStream } from "../streams.ts"

export interface Claiming {
  readonly subject: string
  /** The durable consumer. All who give the same name share its messages. */
  readonly name: string
  /** The most messages that this process holds unanswered. */
  readonly limit: number
  readonly ackWait: number
  /** How many deliveries it may take to settle one message. */
  readonly deliveries: number
}

/** The answers to a delivery. Until it gets one, it is kept alive. */
export interface Answers {
  done(delivery: Delivery): void
  again(delivery: Delivery, afterMillis: number): void
}

/** The stream that `use` makes of a durable consumer's deliveries. Those unanswered at its end are handed back. */
export function claim<A, E, R>(
  link: Link,
  claiming: Claiming,
  use: (deliveries: Stream<Delivery, NatsError>, answers: Answers) => Stream<A, E, R>,
): Stream<A, E, R> {
  return Stream.suspend(() => {
    let claims: Claims
    const deliveries = streamOf<Delivery, NatsError>({ open: (run) => (claims = new Claims(link, claiming, run)) })
    return use(deliveries, {
      done: (delivery) => claims.answer(delivery, "+ACK"),
      again: (delivery, after) =>
        claims.answer(delivery, after > 0 ? `-NAK ${JSON.stringify({ delay: nanos(after) })}` : "-NAK"),
    })
  })
}

class Claims extends Feed {
  private readonly held = new Set<Delivery>()
  private keepAlive: NodeJS.Timeout | undefined = undefined
  /** How long the server waits for a word about a delivery. */
  private patience = 0
  private forgetDenials: (() => void) | undefined = undefined

  constructor(
    link: Link,
    private readonly claiming: Claiming,
    run: Run,
  ) {
    super(link, `consume "${claiming.subject}" as "${claiming.name}"`, run)
  }

  /** An answer that is lost costs only another delivery, so nothing waits for the server to confirm it. */
  answer(delivery: Delivery, word: string): void {
    if (this.held.delete(delivery)) this.say(delivery, word)
    if (this.pull !== undefined) this.refill(this.pull)
  }

  delivered(delivery: Delivery): void {
    this.keepAlive ??= setInterval(() => this.held.forEach((each) => this.say(each, "+WPI")), this.patience / 3)
    this.forgetDenials ??= this.watchDenials(delivery)
    this.held.add(delivery)
    this.offer(delivery)
  }

  lapsed(): void {
    this.refill(this.pull!)
  }

  protected refill(pull: Pull): void {
    const room = this.claiming.limit - this.held.size
    if (pull.awaited === 0 && this.ready.size === 0 && room > 0) pull.request(room)
  }

  protected async attach(): Promise<Attachment> {
    const { subject, name, ackWait } = this.claiming
    const { consumers } = this.link.manager
    const stream = await findStream(this.link, subject)
    const wanted = { durable_name: name, filter_subject: subject, ack_policy: AckPolicy.Explicit }
    const { config } = await consumers.info(stream, name).catch((error: unknown) => {
      if (!hasCode(error, JetStreamApiCodes.ConsumerNotFound)) throw error
      // Each process bounds what it holds. The server's defaults would cap them all together.
      const unlimited = { max_ack_pending: -1, max_deliver: -1, max_waiting: 65_536 }
      return consumers
        .add(stream, { ...wanted, ...unlimited, ack_wait: nanos(ackWait) })
        .catch(rethrowPlacement)
        .catch((refusal: unknown) =>
          // Another process may have made it meanwhile.
          consumers.info(stream, name).catch((again: unknown) => Promise.reject(isTemporary(again) ? again : refusal)),
        )
    })
    const flaw = flawOf(config, this.claiming)
    if (flaw !== undefined) throw new Error(`a consumer of that name ${flaw}; change it, or choose another name`)
    // A consumer's backoff takes the place of its ack_wait.
    if (config.backoff?.length) this.patience = millis(Math.min(...config.backoff))
    else {
      this.patience = ackWait
      if (config.ack_wait !== nanos(ackWait)) await consumers.update(stream, name, { ack_wait: nanos(ackWait) })
    }
    return { stream, consumer: name }
  }

  protected async detach(): Promise<void> {
    clearInterval(this.keepAlive)
    this.forgetDenials?.()
    for (const delivery of this.held) this.answer(delivery, "-NAK")
    await this.link.farewell(() => this.link.client.flush())
  }

  /** Without permission to answer, every message would be handled again and again. */
  private watchDenials({ answerPrefix }: Delivery): () => void {
    return this.link.onDenial((denial) => denial.subject.startsWith(answerPrefix) && this.refused(denial))
  }

  private say({ raw }: Delivery, word: string): void {
    if (!this.link.client.isClosed() && !this.link.client.isDraining()) raw.respond(word)
  }
}

/** Why a consumer that someone else has made can't keep the promises of a claim, if it can't. */
function flawOf(config: ConsumerConfig, { subject, deliveries }: Claiming): string | undefined {
  const { ack_policy: policy, max_deliver: most = -1 } = config
  const filters = config.filter_subjects?.join(", ") || config.filter_subject || ">"
  if (filters !== subject || policy !== AckPolicy.Explicit) return `reads "${filters}" with ack policy "${policy}"`
  if (config.deliver_subject) return "is a push consumer"
  if (config.headers_only) return "has headers_only, so it leaves out the data"
  if (most <= 0 || most >= deliveries) return undefined
  return `has max_deliver ${most}, so the server would drop a message that may need ${deliveries} deliveries`
}
