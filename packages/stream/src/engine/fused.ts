import { compile, compilation, type Loop } from "./compile.ts"
import { type Cursor, END, isSignal, type Outcome, type Polled, type Release } from "./cursor.ts"
import type { Plan } from "./plan.ts"
import type { Run } from "./run.ts"

/** A `map` is given the element and its index, and a `filter` the element alone. */
export type StepKind = "map" | "filter"
export type Callback = (a: unknown, index?: number) => unknown

/** The end of a pipeline: it takes every element into a state, until `done`. */
export interface Fold<in A, in out S> {
  readonly step: (state: S, a: A) => S
  /** The cursor may be polled again after this has ended it, and then goes on. */
  readonly done?: ((state: S) => boolean) | undefined
  /** For a `step` whose text says nothing of the callbacks inside it, so that its loop would suit no other run. */
  readonly unshared?: boolean
}

/** A run of pure steps, held as a list from the last to the first, so that adding one copies nothing. */
export class Fused<A> implements Plan<A> {
  readonly source: Plan<unknown>

  constructor(
    readonly upstream: Plan<unknown>,
    readonly kind: StepKind,
    readonly makeCallback: () => Callback,
  ) {
    this.source = sourceOf(upstream)
  }

  open(run: Run): Cursor<A> {
    return fuse(this, this.source.open(run), undefined, undefined)
  }
}

/** What is beneath the pure steps at the end of a plan. */
function sourceOf(plan: Plan<unknown>): Plan<unknown> {
  return plan instanceof Fused ? plan.source : plan
}

/** Maps with a function that is made for each run, and so may have state. */
export function mapWith<A, B>(plan: Plan<A>, make: () => (a: A, index: number) => B): Plan<B> {
  return new Fused(plan, "map", make as () => Callback)
}

/** Filters with a predicate that is made for each run, and so may have state. */
export function filterWith<A>(plan: Plan<A>, make: () => (a: A) => boolean): Plan<A> {
  return new Fused(plan, "filter", make as () => Callback)
}

/** A cursor that gives no elements: it folds them into its `state`, in the same loop as the pure steps before it. */
export function openFold<A, S>(plan: Plan<A>, run: Run, fold: Fold<A, S>, state: S): FusedCursor<never, S> {
  return fuse(plan, sourceOf(plan).open(run), fold as Fold<unknown, S>, state)
}

/** The source comes opened, so that this large frame is not on the stack while a deep pipeline opens. */
function fuse<A, S>(
  plan: Plan<unknown>,
  source: Cursor<unknown>,
  fold: Fold<unknown, S> | undefined,
  state: S,
): FusedCursor<A, S> {
  const kinds: Array<StepKind> = []
  const callbacks: Array<Callback> = []
  const indices: Array<number> = []
  for (; plan instanceof Fused; plan = plan.upstream) {
    kinds.push(plan.kind)
    callbacks.push(plan.makeCallback())
    indices.push(0)
  }
  return new FusedCursor(source, kinds, callbacks, indices, fold, state)
}

export class FusedCursor<A, S> implements Cursor<A> {
  private untilCompiled: number
  private loop: Loop | undefined = undefined

  /** The steps are listed from the last to the first. */
  constructor(
    readonly upstream: Cursor<unknown>,
    readonly kinds: ReadonlyArray<StepKind>,
    readonly callbacks: ReadonlyArray<Callback>,
    readonly indices: Array<number>,
    readonly fold: Fold<unknown, S> | undefined,
    public state: S,
  ) {
    this.untilCompiled = fold?.unshared ? compilation.afterUnshared : compilation.after
  }

  poll(): Polled<A> {
    if (this.loop !== undefined) return this.loop(this) as Polled<A>
    const { kinds, callbacks, indices, fold } = this
    elements: for (;;) {
      if (this.untilCompiled >= 0 && this.untilCompiled-- === 0) return this.compileAndPoll()
      let a = this.upstream.poll()
      if (isSignal(a)) return a
      for (let step = kinds.length - 1; step >= 0; step--) {
        const callback = callbacks[step]!
        if (kinds[step] === "map") a = callback(a, indices[step]!++)
        else if (!callback(a)) continue elements
      }
      if (fold === undefined) return a as A
      const { step, done } = fold
      this.state = step(this.state, a)
      if (done?.(this.state)) return END
    }
  }

  /** A loop calls this, too, when the state is no longer of the kind that it was written for. */
  compileAndPoll(): Polled<A> {
    this.loop = compile(this)
    return this.poll()
  }

  close(outcome: Outcome): Release {
    return this.upstream.close(outcome)
  }

  isSpent(): boolean {
    return this.upstream.isSpent?.() === true
  }
}
