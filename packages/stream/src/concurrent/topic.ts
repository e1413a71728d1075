import {
  BUFFER_SIZE,
  checkBufferSize,
  checkOptionalSyncFunction,
  checkOptions,
  checkStrategy,
  Line,
  type RequiredBufferSize,
  STRATEGY,
  ValueMap,
  warnIfAwaited,
} from "@millrace/base"
import { Resource } from "@millrace/resource"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import { END } from "../engine/cursor.ts"
import { type Stream, streamOf } from "../stream/stream.ts"
import { Mailbox, type Room, STRATEGIES, type StrategyOptions } from "./mailbox.ts"

/** The options of `Topic.make`. */
export interface TopicOptions<A, K> extends StrategyOptions {
  /** How many messages each subscriber holds. `Topic.make` also takes it as `bufferSize`. */
  readonly capacity: number | "unbounded"
  /** Lets subscribers ask for the messages of one key. */
  readonly key?: ((a: A) => K) | undefined
}

/** A mailbox, and the publishers that wait for room in it. */
class Subscriber<A> {
  readonly mailbox: Mailbox<A>
  hasLeft = false
  private readonly waiters = new Line<(go: Effect.Effect<void>) => void>()

  /** Waits for room, behind those who came earlier. */
  readonly turn = Effect.callback<void>((resume) => {
    this.waiters.add(resume)
    if (this.mailbox.spare > 0 && this.waiters.size === 1) this.admit(false)
    return Effect.sync(() => void this.waiters.delete(resume))
  })

  constructor(room: Room) {
    this.mailbox = new Mailbox(room, () => this.admit(false))
  }

  get hasWaiters(): boolean {
    return this.waiters.size > 0
  }

  /** Lets the waiters go on in order: all of them, or for as long as there is room. */
  admit(all: boolean): void {
    for (let next = this.waiters.first; next && (all || this.mailbox.spare > 0); next = this.waiters.first) {
      this.waiters.delete(next)
      next(Effect.void)
    }
  }
}

/** The key of those who subscribe to everything. */
const EVERYTHING = Symbol("EVERYTHING")

/**
 * Publish and subscribe within a process. A subscriber gets each message published while it is subscribed, in order.
 * The cost of publishing depends only on the subscribers to the message's key. Releasing the topic ends their streams.
 */
export class Topic<A, K = unknown> {
  private readonly subscribers = new ValueMap<unknown, Set<Subscriber<A>>>()
  private closed = false

  private constructor(
    private readonly room: Room,
    private readonly keyOf: ((a: A) => K) | undefined,
  ) {}

  /**
   * Makes a topic. Each subscriber holds `bufferSize` messages. When one is full the publisher waits, unless a
   * `strategy` lets that subscriber lose messages.
   *
   * @example
   * const heard = Effect.gen(function* () {
   *   const words = yield* Topic.make({ bufferSize: 8, key: (word: string) => word[0] })
   *   const bees = yield* words.subscribe("b")
   *   yield* Effect.forEach(["ant", "bee", "bat"], (word) => words.publish(word))
   *   return yield* bees.take(2).runCollect()
   * })
   * await runPromise(Effect.scoped(heard)) // => ["bee", "bat"]
   */
  static make<A, K = unknown>(
    options: RequiredBufferSize & Omit<TopicOptions<A, K>, "capacity">,
  ): Resource<Topic<A, K>> {
    checkOptions("Topic.make: options", options, [BUFFER_SIZE, STRATEGY, "key"])
    const capacity = checkBufferSize("Topic.make", options, { least: 1, prefer: "capacity" })
    const strategy = checkStrategy("Topic.make", options, STRATEGIES, "whenFull") ?? "suspend"
    const keyOf = checkOptionalSyncFunction("Topic.make: key", options.key)
    return Resource.make(
      Effect.sync(() => new Topic({ capacity, strategy }, keyOf)),
      (topic) => Effect.sync(() => topic.#close()),
    )
  }

  /**
   * Delivers a message to all its subscribers at once, when all of them have room. A waiting publisher is never starved
   * by others. The result is `false` if the topic has been released.
   */
  publish(a: A): Effect.Effect<boolean> {
    return warnIfAwaited(Effect.suspend(() => this.deliver(a, undefined)))
  }

  /**
   * Subscribes to one key, or to everything, until the scope closes. Messages are buffered from now on, and each run of
   * the stream continues where the previous run stopped.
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
    return Effect.map(subscription, (subscriber) =>
      streamOf({
        open(run) {
          if (subscriber.hasLeft) throw new Error("A subscription to a topic was run after its scope had closed.")
          const { mailbox } = subscriber
          return { poll: () => mailbox.take(run), close: () => Effect.sync(() => mailbox.forget(run)) }
        },
      }),
    )
  }

  /** `waitedFor` is the subscriber at whom this publisher's turn has just come. */
  private deliver(a: A, waitedFor: Subscriber<A> | undefined): Effect.Effect<boolean> {
    if (this.closed) return Effect.succeed(false)
    const ofKey = this.keyOf === undefined ? undefined : this.subscribers.get(this.keyOf(a))
    const audience = [...(this.subscribers.get(EVERYTHING) ?? []), ...(ofKey ?? [])]
    const busy = audience.find((each) => each.mailbox.spare <= 0 || (each.hasWaiters && each !== waitedFor))
    if (busy !== undefined) return Effect.flatMap(busy.turn, () => this.deliver(a, busy))
    for (const { mailbox } of audience) mailbox.put(a)
    for (const { mailbox } of audience) mailbox.notify()
    return Effect.succeed(true)
  }

  private add(key: unknown): Subscriber<A> {
    const subscriber = new Subscriber<A>(this.room)
    if (this.closed) subscriber.mailbox.end(END)
    this.subscribers.set(key, (this.subscribers.get(key) ?? new Set<Subscriber<A>>()).add(subscriber))
    return subscriber
  }

  private remove(key: unknown, subscriber: Subscriber<A>): void {
    const others = this.subscribers.get(key)!
    others.delete(subscriber)
    if (others.size === 0) this.subscribers.delete(key)
    subscriber.hasLeft = true
    subscriber.mailbox.leave()
    subscriber.mailbox.notify()
  }

  #close(): void {
    this.closed = true
    for (const subscriber of [...this.subscribers.values()].flatMap((ofKey) => [...ofKey])) {
      subscriber.mailbox.end(END)
      subscriber.mailbox.notify()
      subscriber.admit(true)
    }
  }
}
