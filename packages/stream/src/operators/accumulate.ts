import { RecentMap, ValueMap } from "@millrace/option-either/internal"
import { stopwatch } from "@millrace/pool/internal"
import {
  checkDuration,
  checkFunction,
  checkOptionalFunction,
  checkOptions,
  checkSyncFunction,
  wrongType,
} from "@millrace/resource/internal"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type { Plan } from "../engine/plan.ts"
import type { AnyEffect } from "../engine/run.ts"
import { Suspend } from "../engine/sequence.ts"
import { flattenIterable } from "./combine.ts"
import { throughMachine } from "./machine.ts"
import { mapEffect, requireEffect } from "./map-effect.ts"

/** The next state, and the elements to emit. */
export type Accumulated<S, B> = readonly [state: S, values: ReadonlyArray<B>]

export interface MapAccumOptions<S, B> {
  /** The last elements, given when the upstream has ended or failed. */
  readonly onHalt?: ((state: S) => ReadonlyArray<B>) | undefined
}

/** A string in place of the array would be emitted letter by letter. */
function checkStep<S, B>(step: Accumulated<S, B>): Accumulated<S, B> {
  if (typeof step?.[1] === "object" && step[1] !== null && Symbol.iterator in step[1]) return step
  throw wrongType("The result of a step", "[state, an array of values to emit]", step)
}

export function mapAccum<A, S, B>(
  plan: Plan<A>,
  initial: () => S,
  f: (state: S, a: A) => Accumulated<S, B>,
  options: MapAccumOptions<S, B> = {},
): Plan<B> {
  checkFunction("mapAccum: initial", initial)
  checkFunction("mapAccum: f", f)
  const onHalt = checkOptionalFunction(
    "mapAccum: onHalt",
    checkOptions("mapAccum: options", options, ["onHalt"]).onHalt,
  )
  return throughMachine<A, B>(plan, (emit) => {
    let state = initial()
    let midStep = false
    return {
      push(a) {
        midStep = true
        const step = checkStep(f(state, a))
        state = step[0]
        for (const b of step[1]) emit(b)
        midStep = false
      },
      halt() {
        if (!midStep) for (const b of onHalt?.(state) ?? []) emit(b)
      },
    }
  })
}

const HALT: unique symbol = Symbol("HALT")

export function mapAccumEffect<A, S, B>(
  plan: Plan<A>,
  initial: () => S,
  f: (state: S, a: A) => AnyEffect<Accumulated<S, B>>,
  options: MapAccumOptions<S, B> = {},
): Plan<B> {
  checkFunction("mapAccumEffect: initial", initial)
  checkFunction("mapAccumEffect: f", f)
  const onHalt = checkOptionalFunction(
    "mapAccumEffect: onHalt",
    checkOptions("mapAccumEffect: options", options, ["onHalt"]).onHalt,
  )
  const marked = throughMachine<A, A | typeof HALT>(plan, (emit) => ({ push: emit, halt: () => emit(HALT) }))
  return new Suspend(() => {
    let state = initial()
    const keepState = ([next, values]: Accumulated<S, B>): ReadonlyArray<B> => ((state = next), values)
    const steps = mapEffect(marked, (a) =>
      a === HALT
        ? Effect.succeed(onHalt?.(state) ?? [])
        : Effect.map(requireEffect(f(state, a)), (step) => keepState(checkStep(step))),
    )
    return flattenIterable(steps)
  })
}

export interface MapAccumByKeyOptions<A, K, S, B> {
  readonly key: (a: A) => K
  /** The state of a key that is new, or has been forgotten. */
  readonly initial: (key: K) => S
  readonly step: (state: S, a: A) => Accumulated<S, B>
  /** Forget a key's state when it has gone unused for this long. */
  readonly ttl?: Duration.Input | undefined
}

/** Where the state of one key is kept. */
export interface Cell<S> {
  state: S
}

/** The checked options of `mapAccumByKey`. The cells are the caller's, so that a durable job can save them. */
export class KeyedStep<A, K, S, B> {
  readonly ttl: number
  private readonly key: (a: A) => K
  private readonly initial: (key: K) => S
  private readonly step: (state: S, a: A) => Accumulated<S, B>

  constructor(options: MapAccumByKeyOptions<A, K, S, B>) {
    checkOptions("mapAccumByKey: options", options, ["key", "initial", "step", "ttl"])
    this.key = checkSyncFunction("mapAccumByKey: key", options.key)
    this.initial = checkFunction("mapAccumByKey: initial", options.initial)
    this.step = checkFunction("mapAccumByKey: step", options.step)
    this.ttl = checkDuration("mapAccumByKey: ttl", options.ttl ?? Infinity, { positive: true })
  }

  /** A function that steps the state of an element's key, and gives what to emit. */
  over(cells: Map<K, Cell<S>>): (a: A) => ReadonlyArray<B> {
    const { initial } = this
    return this.through((key) => {
      let cell = cells.get(key)
      if (cell === undefined) cells.set(key, (cell = { state: initial(key) }))
      return cell
    })
  }

  /** As `over`, with cells that last for `ttl`. Stale ones are swept as elements arrive, so there is no timer. */
  expiring(now: () => number): (a: A) => ReadonlyArray<B> {
    const { initial, ttl } = this
    const cells = new RecentMap<K, Cell<S> & { usedAt: number }>()
    return this.through((key) => {
      const time = now()
      while (cells.oldest !== undefined && time - cells.oldest.value.usedAt >= ttl) cells.dropOldest()
      const cell = (cells.use(key) ?? cells.add(key, { state: initial(key), usedAt: time })).value
      cell.usedAt = time
      return cell
    })
  }

  private through(cellOf: (key: K) => Cell<S>): (a: A) => ReadonlyArray<B> {
    const { key, step } = this
    return (a) => {
      const cell = cellOf(key(a))
      const [state, values] = checkStep(step(cell.state, a))
      cell.state = state
      return values
    }
  }
}

export function mapAccumByKey<A, K, S, B>(plan: Plan<A>, options: MapAccumByKeyOptions<A, K, S, B>): Plan<B> {
  const keyed = new KeyedStep(options)
  return throughMachine<A, B>(plan, (emit, run) => {
    const step = keyed.ttl === Infinity ? keyed.over(new ValueMap()) : keyed.expiring(stopwatch(run.clock))
    return {
      push(a) {
        for (const b of step(a)) emit(b)
      },
    }
  })
}
