import { Stream } from "@millrace/stream"
import { type Run, streamOf } from "@millrace/stream/internal"
import { AckPolicy, JetStreamApiCodes } from "@nats-io/jetstream"
import { nanos } from "@nats-io/transport-node"
import type { NatsError } from "../errors.ts"
import { type Attachment, Feed } from "../feed.ts"
import { hasCode, type Link } from "../link.ts"
import type { Delivery } from "../message.ts"
import type { Pull } from "../pull.ts"
import { findStream } from "../streams.ts"

export interface Claiming {
  readonly subject: string
  /** The durable consumer. All who give the same name share its messages. */
  readonly name: string
  /** The most messages that this process holds unanswered. */
  readonly limit: number
  readonly ackWait: number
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
    this.keepAlive ??= setInterval(() => this.held.forEach((each) => this.say(each, "+WPI")), this.claiming.ackWait / 3)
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
        .catch((refusal: unknown) => consumers.info(stream, name).catch(() => Promise.reject(refusal)))
    })
    if (config.filter_subject !== subject || config.ack_policy !== wanted.ack_policy) {
      const theirs = `"${config.filter_subject ?? ">"}" with ack policy "${config.ack_policy}"`
      throw new Error(`a consumer of that name reads ${theirs}; choose another name`)
    }
    if (config.ack_wait !== nanos(ackWait)) await consumers.update(stream, name, { ack_wait: nanos(ackWait) })
    return { stream, consumer: name }
  }

  protected async detach(): Promise<void> {
    clearInterval(this.keepAlive)
    for (const delivery of this.held) this.answer(delivery, "-NAK")
    await this.link.farewell(() => this.link.client.flush())
  }

  private say({ raw }: Delivery, word: string): void {
    if (!this.link.client.isClosed() && !this.link.client.isDraining()) raw.respond(word)
  }
}
