import {
  checkEffect,
  checkIterable,
  checkLimit,
  checkOptions,
  checkRate,
  checkStrategy,
  Limiter,
  outOfRange,
  type Rate,
  stopwatch,
  STRATEGY,
  warnIfAwaited,
} from "@millrace/base"
import { Resource } from "@millrace/resource"
import * as Cause from "effect/Cause"
import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Deferred from "effect/Deferred"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import { Dispatcher, Ticket } from "./dispatcher.ts"
import type { PoolRejectedError } from "./errors.ts"

/** The limits of `FiberPool.bounded`. */
export interface FiberPoolOptions {
  /** How many tasks run at once. */
  readonly size: number
  /** How many may wait for a slot. The default is no limit. */
  readonly queueLimit?: number | undefined
  /** Whether a caller that finds the queue full waits for room (`"suspend"`, the default), or gets a `PoolRejectedError`. */
  readonly strategy?: "suspend" | "wait" | "reject" | undefined
  /** The same as `strategy`. */
  readonly whenFull?: "suspend" | "wait" | "reject" | undefined
  /** How fast tasks may start. */
  readonly rate?: Rate | undefined
}

/** How many tasks a pool has in each state. */
export interface FiberPoolStats {
  readonly running: number
  readonly queued: number
  /** Tasks that succeeded. */
  readonly done: number
  /** Tasks that failed or died. One that was interrupted is in neither count. */
  readonly failed: number
}

type AnyTask = Effect.Effect<unknown, unknown, unknown>
type Restore = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R>

/** The innermost task of each pool that the current fiber is part of. */
const CurrentTasks = Context.Reference<ReadonlyMap<FiberPool, Ticket>>("millrace/pool/CurrentTasks", {
  defaultValue: () => new Map(),
})

/**
 * A limit on how many Effects run at once, shared by everything that uses the pool. Tasks start in order of arrival,
 * and one that is interrupted while it waits gives up its place and does not count against `rate`. When the pool's
 * scope closes with success, it waits for its tasks. On any other exit it interrupts the forked tasks, and rejects
 * those still queued.
 */
export class FiberPool {
  private readonly forked = new Set<Fiber.Fiber<unknown, unknown>>()
  private readonly counts = { done: 0, failed: 0 }

  private constructor(
    /** How many tasks run at once. */
    readonly size: number,
    private readonly dispatcher: Dispatcher,
  ) {}

  /**
   * A pool of `size` slots.
   *
   * @example
   * const squares = FiberPool.bounded({ size: 2 }).use((pool) => pool.all([1, 2, 3].map((n) => Effect.succeed(n * n))))
   * await runPromise(squares) // => [1, 4, 9]
   */
  static bounded(options: FiberPoolOptions): Resource<FiberPool> {
    checkOptions("FiberPool: options", options, ["size", "queueLimit", STRATEGY, "rate"])
    const size = checkLimit("FiberPool: size", options.size, 1)
    const queueLimit = checkLimit("FiberPool: queueLimit", options.queueLimit ?? Infinity)
    const rejectWhenFull = checkStrategy("FiberPool", options, ["suspend", "reject"], "whenFull") === "reject"
    const rate = options.rate === undefined ? undefined : checkRate("FiberPool: rate", options.rate)
    const make = Effect.map(Effect.context(), (context) => {
      const clock = Context.get(context, Clock.Clock)
      const after = (millis: number, callback: () => void): (() => void) => {
        const sleep = Effect.runForkWith(context)(millis > 0 ? clock.sleep(Duration.millis(millis)) : Effect.yieldNow)
        sleep.addObserver((exit) => Exit.isSuccess(exit) && callback())
        return () => sleep.interruptUnsafe()
      }
      const limiter = rate && new Limiter(rate, stopwatch(clock))
      return new FiberPool(size, new Dispatcher({ size, queueLimit, rejectWhenFull, limiter, after }))
    })
    // Unlike other releases, the wait for the tasks may be long, and so is as interruptible as its owner.
    const held = Effect.uninterruptibleMask((restore) =>
      Resource.make(make, (pool, exit) =>
        Exit.isSuccess(exit) ? Effect.onInterrupt(restore(pool.shutdown), () => pool.abandon()) : pool.abandon(),
      ),
    )
    return Resource.fromScoped(held)
  }

  /** A pool with no limit, which still counts its tasks and bounds their lifetime. */
  static unbounded(): Resource<FiberPool> {
    return FiberPool.bounded({ size: Infinity })
  }

  /** Runs an Effect when a slot is free. Called from one of the pool's own tasks, it may use that task's slot. */
  run<A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E | PoolRejectedError, R> {
    checkEffect("run: effect", effect)
    return warnIfAwaited(this.submit(true, (ticket, restore) => this.perform(ticket, effect, restore)))
  }

  /**
   * Queues an Effect, and gives its fiber as soon as the queue has room. The forked task cannot borrow the caller's
   * slot, so tasks that wait for fibers they have forked into their own pool can fill it and deadlock. Use `run` or
   * `all` for that.
   */
  fork<A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<Fiber.Fiber<A, E>, PoolRejectedError, R> {
    checkEffect("fork: effect", effect)
    const started = this.submit(false, (ticket, restore) => {
      const admitted = Effect.onError(restore(Deferred.await(ticket.admitted)), () =>
        Effect.sync(() => this.dispatcher.leave(ticket, true)),
      )
      // A forked task is never refused once admitted: an abandoned pool interrupts it.
      const task = Effect.uninterruptibleMask((unmask) => this.perform(ticket, effect, unmask)) as Effect.Effect<
        A,
        E,
        R
      >
      return Effect.map(Effect.andThen(admitted, Effect.forkDetach(task, { startImmediately: true })), (fiber) => {
        this.forked.add(fiber)
        fiber.addObserver(() => this.forked.delete(fiber))
        return fiber
      })
    })
    return warnIfAwaited(started)
  }

  /** Runs the Effects as `run` does, and gives their results in order. The first failure interrupts the rest. */
  all<const T extends ReadonlyArray<AnyTask>>(
    effects: T,
  ): Effect.Effect<
    { -readonly [K in keyof T]: Effect.Success<T[K]> },
    Effect.Error<T[number]> | PoolRejectedError,
    Effect.Services<T[number]>
  >
  all<A, E, R>(effects: Iterable<Effect.Effect<A, E, R>>): Effect.Effect<Array<A>, E | PoolRejectedError, R>
  all(effects: Iterable<AnyTask>): AnyTask {
    const tasks = checkTasks("all: effects", effects)
    return warnIfAwaited(
      Effect.suspend(() => Effect.all(this.contest(tasks, true, Exit.isFailure), { concurrency: "unbounded" })),
    )
  }

  /**
   * The first of the Effects to succeed; the rest are interrupted. As with `fork`, they cannot borrow the caller's
   * slot.
   */
  race<T extends AnyTask>(
    effects: Iterable<T>,
  ): Effect.Effect<Effect.Success<T>, Effect.Error<T> | PoolRejectedError, Effect.Services<T>>
  race(effects: Iterable<AnyTask>): AnyTask {
    const tasks = checkTasks("race: effects", effects)
    if (tasks.length === 0) throw outOfRange("race: effects", "at least one Effect", tasks)
    return warnIfAwaited(Effect.suspend(() => Effect.raceAll(this.contest(tasks, false, Exit.isSuccess))))
  }

  /** The pool's counts at this moment. */
  get stats(): Effect.Effect<FiberPoolStats> {
    return Effect.sync(() => ({ running: this.dispatcher.running, queued: this.dispatcher.queued, ...this.counts }))
  }

  /**
   * Rejects new work, except work submitted by running tasks, and waits for the accepted tasks to finish. Called from
   * one of the pool's own tasks, it does not wait.
   */
  get shutdown(): Effect.Effect<void> {
    const closed = Effect.withFiber((fiber) => {
      this.dispatcher.close(false)
      const inside = fiber.getRef(CurrentTasks).get(this)?.state === "running"
      return inside
        ? Effect.void
        : Effect.flatMap(Deferred.await(this.dispatcher.idle), () => Effect.asVoid(Fiber.awaitAll(this.forked)))
    })
    return warnIfAwaited(closed)
  }

  private submit<A, E, R>(
    lends: boolean,
    proceed: (ticket: Ticket, restore: Restore) => Effect.Effect<A, E, R>,
  ): Effect.Effect<A, E | PoolRejectedError, R> {
    return Effect.uninterruptibleMask((restore) =>
      Effect.withFiber<A, E | PoolRejectedError, R>((fiber) => {
        const ticket = this.dispatcher.submit(fiber.getRef(CurrentTasks).get(this), lends)
        return ticket instanceof Ticket ? proceed(ticket, restore) : Effect.fail(ticket)
      }),
    )
  }

  private perform<A, E, R>(
    ticket: Ticket,
    effect: Effect.Effect<A, E, R>,
    restore: Restore,
  ): Effect.Effect<A, E | PoolRejectedError, R> {
    const task = Effect.updateService(effect, CurrentTasks, (tasks) => new Map(tasks).set(this, ticket))
    return Effect.onExit(restore(Effect.andThen(Deferred.await(ticket.started), task)), (exit) =>
      Effect.sync(() => {
        const interrupted = Exit.isFailure(exit) && Cause.hasInterruptsOnly(exit.cause)
        if (Exit.isSuccess(exit)) this.counts.done++
        else if (ticket.state === "running" && !interrupted) this.counts.failed++
        this.dispatcher.leave(ticket, interrupted)
      }),
    )
  }

  /** A task frees its slot before its result is seen, so once one has decided the outcome, the others must not begin. */
  private contest(
    tasks: ReadonlyArray<AnyTask>,
    lends: boolean,
    decides: (exit: Exit.Exit<unknown, unknown>) => boolean,
  ): Array<AnyTask> {
    let decided = false
    return tasks.map((task) => {
      const watched = Effect.onExit(task, (exit) => Effect.sync(() => (decided ||= decides(exit))))
      const unlessDecided = Effect.suspend(() => (decided ? Effect.never : watched))
      return this.submit(lends, (ticket, restore) => this.perform(ticket, unlessDecided, restore))
    })
  }

  private abandon(): Effect.Effect<void, unknown> {
    return Effect.suspend(() => {
      // Latest first, so that no queued task inherits the slot of one that was interrupted before it.
      const fibers = [...this.forked].toReversed()
      for (const fiber of fibers) fiber.interruptUnsafe()
      this.dispatcher.close(true)
      return Effect.flatMap(Fiber.awaitAll(fibers), (exits) => {
        const defects = exits.flatMap((exit) =>
          Exit.isFailure(exit) ? exit.cause.reasons.filter(Cause.isDieReason) : [],
        )
        if (defects.length > 0) return Effect.failCause(Cause.fromReasons(defects))
        // A task's cleanup may have forked more.
        return this.forked.size > 0 ? this.abandon() : Effect.void
      })
    })
  }
}

function checkTasks(name: string, effects: Iterable<AnyTask>): Array<AnyTask> {
  return Array.from(checkIterable(name, effects), (effect, index) => checkEffect(`${name}[${index}]`, effect))
}
