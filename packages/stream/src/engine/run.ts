import type { Progress } from "@millrace/base"
import type * as Cause from "effect/Cause"
import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import * as Scheduler from "effect/Scheduler"
import { AsyncContext } from "./async-context.ts"
import { Budget } from "./budget.ts"
import { type Cursor, type END, type Polled, WAIT } from "./cursor.ts"
import { FailedRelease } from "./failed-release.ts"
import { endWith, Failure } from "./failure.ts"

/** The engine carries effects of every type. The signatures of `Stream` are what keep errors and services honest. */
export type AnyEffect<A = unknown> = Effect.Effect<A, unknown, unknown>

/** A fiber that is resumed runs on its waker's stack, so a long chain of concurrent stages must unwind now and then. */
const MOST_HAND_OVERS = 32
let handOvers = 0

const NO_SERVICES = Context.empty()
/** Those of the run that is being polled. Most runs have none, and so need not set this. */
let polledServices = NO_SERVICES

/**
 * What a chain of cursors shares with its driver. A cursor waits in one of two ways: it leaves an effect for the driver
 * to run (`wait`, then `result`), or it sleeps until something calls `wake` (`park`).
 */
export class Run {
  /** The effect that the driver must run before it polls again. */
  pending: AnyEffect | undefined = undefined
  /** Whether the latest such effect is a release. */
  isReleasing = false
  /** Whether that effect is known to finish at once. */
  isPrompt = false
  parked = false
  /** Whether it is parked only to let the rest of the program run. */
  isYielding = false
  /** How the driver learns that a parked run can go on. */
  onWake: (() => void) | undefined = undefined
  private value: unknown = undefined
  private cause: Cause.Cause<unknown> | undefined = undefined
  private reported: Progress | undefined = undefined
  private caller: AsyncContext | undefined

  private constructor(
    readonly context: Context.Context<never>,
    private readonly budget: Budget,
    private readonly parent: Run | undefined,
  ) {
    this.caller = parent?.keepCaller()
  }

  /** The run of a whole pipeline, with the services of `fiber` if there is one. */
  static root(fiber?: Fiber.Fiber<unknown, unknown>): Run {
    const context = fiber?.context ?? NO_SERVICES
    // The fiber's own dispatcher is the one that `runSync` flushes.
    const dispatcher = (): Scheduler.SchedulerDispatcher =>
      fiber?.currentDispatcher ?? Context.get(context, Scheduler.Scheduler).makeDispatcher()
    const hasTestClock = "adjust" in Context.get(context, Clock.Clock)
    return new Run(context, new Budget(dispatcher, hasTestClock), undefined)
  }

  /** The services of the run that is being polled, if it has any. A collector is given nothing but elements. */
  static get services(): Context.Context<never> | undefined {
    return polledServices === NO_SERVICES ? undefined : polledServices
  }

  /** Polls a cursor of `run`, whose services are `Run.services` meanwhile. */
  static poll<A>(run: Run, cursor: Cursor<A>): Polled<A> {
    return run.context === polledServices ? cursor.poll() : pollWith(run.context, cursor)
  }

  /** A run for an upstream that waits on its own, or has other services. */
  child(context = this.context): Run {
    return new Run(context, this.budget, this)
  }

  /**
   * Notes the async context of whoever runs the stream. A run that is only ever polled by one fiber has no need of it,
   * since a fiber keeps its own; whatever lets a run work in the background calls this first.
   */
  keepCaller(): AsyncContext {
    return (this.caller ??= new AsyncContext())
  }

  /** Calls `action` in the async context of whoever runs the stream, for work that someone else sets off. */
  asCaller<A, This = undefined>(action: (this: This) => A, self?: This): A {
    return this.caller === undefined ? action.call(self!) : this.caller.enter(action, self)
  }

  get clock(): Clock.Clock {
    return Context.get(this.context, Clock.Clock)
  }

  /** Set by a source that knows its size, for any `observe` downstream. */
  get progress(): Progress | undefined {
    return this.reported
  }

  set progress(progress: Progress | undefined) {
    this.reported = progress
    if (this.parent !== undefined) this.parent.progress = progress
  }

  /** Asks the driver to run `effect`. The next poll must call `result`. */
  wait(effect: AnyEffect, isPrompt = false): typeof WAIT {
    this.pending = effect
    this.isPrompt = isPrompt
    this.isReleasing = false
    return WAIT
  }

  /** As `wait`, for the release of a part that has finished. The next poll must call `releaseResult`. */
  release(effect: AnyEffect): typeof WAIT {
    this.pending = Effect.uninterruptible(effect)
    this.isPrompt = false
    this.isReleasing = true
    return WAIT
  }

  /** If the release failed, what to keep in place of that part, and whose cause to throw. */
  releaseResult(): FailedRelease | undefined {
    const { cause } = this
    this.value = this.cause = undefined
    return cause && new FailedRelease(cause)
  }

  /** The value of the effect that was waited for. If it failed, this throws. */
  result<A>(): A {
    const { value, cause } = this
    this.value = this.cause = undefined
    if (cause !== undefined) throw new Failure(cause)
    return value as A
  }

  /** As `result`, for an effect of the user's, which may end the stream with `Cause.done()`. */
  resultOrEnd<A>(): A | typeof END {
    const { cause } = this
    if (cause === undefined) return this.result()
    this.cause = undefined
    return endWith(cause)
  }

  /** Sleeps until `wake`. Any cursor of the run may call that, so the next poll checks again what it waits for. */
  park(): typeof WAIT {
    this.parked = true
    return WAIT
  }

  /** Lets a parked run go on. It may do so before this returns, so call it last, with all state in order. */
  wake(): void {
    if (this.parked) this.asCaller(this.resume, this)
  }

  /** As `wake`, for code that is in the run's async context already, such as the `then` of a promise that it made. */
  resume(): void {
    if (!this.parked) return
    this.parked = this.isYielding = false
    if (this.onWake !== undefined) this.handOver(this.onWake)
  }

  /** Runs an action that may run another fiber on this stack: at once, unless too many are on it already. */
  handOver(action: () => void): void {
    if (handOvers >= MOST_HAND_OVERS) return this.later(action)
    handOvers++
    try {
      action()
    } finally {
      handOvers--
    }
  }

  /** Starts a fiber with the run's services, as `handOver` would. Only `Tasks` calls this, and sees to its end. */
  fork<A>(effect: AnyEffect<A>, uninterruptible: boolean): Fiber.Fiber<A, unknown> {
    const start = handOvers < MOST_HAND_OVERS ? effect : Effect.andThen(Effect.yieldNow, effect)
    handOvers++
    const fiber = Effect.runForkWith(this.context)(start as Effect.Effect<A, unknown>, { uninterruptible })
    handOvers--
    return fiber
  }

  later(action: () => void): void {
    this.budget.later(() => this.asCaller(action))
  }

  /**
   * Spends budget. Whatever produces an element without polling upstream asks this first, and returns `WAIT` if the
   * answer is yes.
   */
  mustYield(): boolean {
    return --this.budget.credit < 0 && this.pauseIfSpent()
  }

  /** Spends budget on up to `wanted` more elements at once, after `mustYield` has said no. It gives how many. */
  afford(wanted: number): number {
    const granted = Math.min(Math.floor(wanted), this.budget.credit)
    this.budget.credit -= granted
    return granted
  }

  /** For the driver: the pending effect succeeded. */
  succeed(value: unknown): void {
    this.pending = undefined
    this.value = value
  }

  /** For the driver: the pending effect failed. */
  fail(cause: Cause.Cause<unknown>): void {
    this.pending = undefined
    this.cause = cause
  }

  private pauseIfSpent(): boolean {
    if (!this.budget.isSpent()) return false
    this.park()
    this.isYielding = true
    this.budget.pause(this)
    return true
  }
}

function pollWith<A>(services: Context.Context<never>, cursor: Cursor<A>): Polled<A> {
  const outer = polledServices
  polledServices = services
  try {
    return cursor.poll()
  } finally {
    polledServices = outer
  }
}
