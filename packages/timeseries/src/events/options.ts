import { checkDuration, checkSyncFunction } from "@millrace/base"
import type { JoinKind } from "@millrace/stream/internal"
import type * as Duration from "effect/Duration"
import { checkLatePolicy, type LatePolicy } from "../late.ts"
import { optionalDuration } from "../limit.ts"
import type { Reading } from "./machine.ts"

interface Timed<A> {
  /** When an event happened. */
  readonly time: (event: A) => number | Date
}

interface KeyedAndTimed<A, K> extends Timed<A> {
  /** Keys compare by value. */
  readonly key: (event: A) => K
}

interface DisorderOptions<A, H> {
  /** How far out of order the events of one input may be; 0 by default. */
  readonly grace?: Duration.Input | undefined
  /** What to do with an event behind the watermark: `"fail"` (the default), `"drop"`, or a handler. */
  readonly late?: LatePolicy<A, H> | undefined
}

interface IdleOption {
  /** An input that has been silent for this long stops delaying the other inputs, until its next event. */
  readonly idle?: Duration.Input | undefined
}

/** The options of `Events.merge`. `H` is what a `late` handler returns. */
export interface MergeOptions<A, H = void> extends Timed<A>, DisorderOptions<A, H>, IdleOption {}

/** The options of `Events.join`. `H` is what a `late` handler returns. */
export interface JoinOptions<L, R, K, How extends JoinKind = "inner", H = void>
  extends DisorderOptions<NoInfer<L | R>, H>, IdleOption {
  readonly left: KeyedAndTimed<L, K>
  readonly right: KeyedAndTimed<R, K>
  /** The lower bound on the right event's time minus the left event's time. It may be negative or `-Infinity`. */
  readonly from: Duration.Input
  /** The upper bound on the right event's time minus the left event's time. It may be negative or `Infinity`. */
  readonly to: Duration.Input
  /**
   * Which unmatched events to keep: none (`"inner"`, the default), those of the left side (`"left"`), or all
   * (`"full"`).
   */
  readonly how?: How | undefined
}

/** The options of `Events.process`. `step` emits `B`, `onDue` emits `C`, and a `late` handler returns `H`. */
export interface ProcessOptions<A, K, S, B, C = never, H = void> extends KeyedAndTimed<A, K>, DisorderOptions<A, H> {
  /** The state of a key that is new, or has been forgotten. */
  readonly initial: (key: K) => S
  /** The next state, or `undefined` to forget the key, and the values to emit. */
  readonly step: (state: S, event: A) => readonly [state: S | undefined, values: ReadonlyArray<B>]
  /**
   * Returns the time at which to call `onDue` for a state, or `undefined` or `null` for no timer. It is called after
   * each `step` and `onDue`.
   */
  readonly due?: ((state: S) => number | Date | null | undefined) | undefined
  /** Called when the watermark reaches the `time` that `due` returned. It returns the same as `step`. */
  readonly onDue?:
    | ((state: S, key: K, time: number) => readonly [state: S | undefined, values: ReadonlyArray<C>])
    | undefined
  /**
   * How many times in a row a key's timer may fire without moving forward, or after the input has ended; 100,000 by
   * default.
   */
  readonly limit?: number | undefined
}

/** The options of `Events.distinct`. `H` is what a `late` handler returns. */
export interface DistinctOptions<A, H = void> extends KeyedAndTimed<A, unknown>, DisorderOptions<A, H> {
  /** After an event is emitted, others with the same key are dropped for this long. */
  readonly within: Duration.Input
}

/** The options that all of `Events` share, checked. Without `idle`, it is `Infinity`. */
export interface Timing {
  readonly grace: number
  readonly late: LatePolicy<unknown, unknown>
  readonly idle: number
}

export function checkDisorder(caller: string, options: DisorderOptions<never, unknown>): Omit<Timing, "idle"> {
  return {
    grace: checkDuration(`${caller}: grace`, options.grace ?? 0),
    late: checkLatePolicy(`${caller}: late`, options.late),
  }
}

export function checkTiming(caller: string, options: DisorderOptions<never, unknown> & IdleOption): Timing {
  return { ...checkDisorder(caller, options), idle: optionalDuration(`${caller}: idle`, options.idle) }
}

/** `prefix` goes before the name of either function in an error. */
export function checkReading(prefix: string, { key, time }: KeyedAndTimed<never, unknown>): Reading {
  return { key: checkSyncFunction(`${prefix}key`, key), time: checkSyncFunction(`${prefix}time`, time) } as Reading
}
