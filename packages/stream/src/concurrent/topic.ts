import { ValueMap } from "@millrace/option-either/internal"
import { Resource } from "@millrace/resource"
import { checkLimit, checkObject, checkOneOf, checkOptionalFunction } from "@millrace/resource/internal"
import * as Effect from "effect/Effect"
import * as Latch from "effect/Latch"
import type { Scope } from "effect/Scope"
import { END } from "../engine/cursor.ts"
import { type Stream, streamOf } from "../stream/stream.ts"
import { Mailbox, type Room } from "./mailbox.ts"

/** What `Topic.make` takes. */
export interface TopicOptions<A, K> {
  /** How many messages each subscriber holds. */
  readonly capacity: number | "unbounded"
  /** Lets subscribers ask for the messages of one key. */
  readonly key?: ((a: A) => K) | undefined
  /** When a subscriber is full, the publisher waits (the default), or that subscriber loses the new message or its oldest. */
  readonly whenFull?: "wait" | "dropping" | "sliding" | undefined
}

interface Subscriber<A> {
  readonly mailbox: Mailbox<A>
  /** Closed while a publisher waits for this subscriber. */
  readonly room: Latch.Latch
}

/** The key of those who subscribe to everything. */
const EVERYTHING = Symbol("EVERYTHING")

/**
 * Publish and subscribe within a process. A subscriber gets each message published while it is subscribed, in order.
 * Publishing costs only the subscribers of the message's key. Releasing the topic ends their streams.
 */
export class Topic<A, K = unknown> {
  private readonly subscribers = new ValueMap<unknown, Set<Subscriber<A>>>()
  private closed = false

  private constructor(
    private readonly room: Room,
    private readonly keyOf: ((a: A) => K) | undefined,
  ) {}

  /**
   * Makes a topic.
   *
   * @example
   * const heard = Effect.gen(function* () {
   *   const words = yield* Topic.make({ capacity: 8, key: (word: string) => word[0] })
   *   const bees = yield* words.subscribe("b")
   *   yield* Effect.forEach(["ant", "bee", "bat"], (word) => words.publish(word))
   *   return yield* bees.take(2).runCollect()
   * })
   * await runPromise(Effect.scoped(heard)) // => ["bee", "bat"]
   */
  static make<A, K = unknown>(options: TopicOptions<A, K>): Resource<Topic<A, K>> {
    const capacity = checkLimit("Topic.make: capacity", checkObject("Topic.make: options", options).capacity, 1)
    const whenFull = checkOneOf("Topic.make: whenFull", options.whenFull ?? "wait", ["wait", "dropping", "sliding"])
    const keyOf = checkOptionalFunction("Topic.make: key", options.key)
    return Resource.make(
      Effect.sync(() => new Topic({ capacity, strategy: whenFull === "wait" ? "suspend" : whenFull }, keyOf)),
      (topic) => Effect.sync(() => topic.#close()),
    )
  }

  /** Gives a message to all its subscribers at once, when all have room. It is `false` if the topic has been released. */
  publish(a: A): Effect.Effect<boolean> {
    return Effect.suspend(() => {
      if (this.closed) return Effect.succeed(false)
      const ofKey = this.keyOf === undefined ? undefined : this.subscribers.get(this.keyOf(a))
      const audience = [...(this.subscribers.get(EVERYTHING) ?? []), ...(ofKey ?? [])]
      const full = audience.find(({ mailbox }) => mailbox.spare <= 0)
      if (full !== undefined) {
        full.room.closeUnsafe()
        return Effect.andThen(full.room.await, this.publish(a))
      }
      for (const { mailbox } of audience) mailbox.put(a)
      for (const { mailbox } of audience) mailbox.notify()
      return Effect.succeed(true)
    })
  }

  /**
   * Subscribes to one key, or to everything, until the scope closes. Messages are held from now on, and each run of the
   * stream goes on where the last left off.
   */
  subscribe(key?: K): Effect.Effect<Stream<A>, never, Scope> {
    if (key !== undefined && this.keyOf === undefined) {
      throw new TypeError("subscribe: key was given, but the topic was made without a key function.")
    }
    const wanted = key === undefined ? EVERYTHING : key
    const subscription = Effect.acquireRelease(
      Effect.sync(() => this.add(wanted)),
      (subscriber) => Effect.sync(() => this.remove(wanted, subscriber)),
    )
    return Effect.map(subscription, ({ mailbox }) =>
      streamOf({
        open: (run) => ({ poll: () => mailbox.take(run), close: () => Effect.sync(() => mailbox.forget(run)) }),
      }),
    )
  }

  private add(key: unknown): Subscriber<A> {
    const room = Latch.makeUnsafe(true)
    const subscriber = { room, mailbox: new Mailbox<A>(this.room, () => room.openUnsafe()) }
    if (this.closed) subscriber.mailbox.end(END)
    this.subscribers.set(key, (this.subscribers.get(key) ?? new Set<Subscriber<A>>()).add(subscriber))
    return subscriber
  }

  private remove(key: unknown, subscriber: Subscriber<A>): void {
    const others = this.subscribers.get(key)!
    others.delete(subscriber)
    if (others.size === 0) this.subscribers.delete(key)
    subscriber.mailbox.leave()
    subscriber.mailbox.notify()
  }

  #close(): void {
    this.closed = true
    for (const { mailbox, room } of [...this.subscribers.values()].flatMap((ofKey) => [...ofKey])) {
      mailbox.end(END)
      mailbox.notify()
      room.openUnsafe()
    }
  }
}
