import { checkFunction } from "@millrace/resource/internal"
import type { Effect } from "effect/Effect"
import { PLAN } from "../engine/plan.ts"
import { FlatMap } from "../engine/sequence.ts"
import { mapEffect } from "../operators/map-effect.ts"
import { planOf } from "../sources/effect-stream.ts"
import type { StreamLike } from "./base.ts"
import { Recovering } from "./recovering.ts"
import type { Stream } from "./stream.ts"

export abstract class Concurrent<out A, out E, out R> extends Recovering<A, E, R> {
  /** Runs an Effect for each element, one at a time. */
  mapEffect<B, E2, R2>(f: (a: A, index: number) => Effect<B, E2, R2>): Stream<B, E | E2, R | R2> {
    return this.derive(mapEffect(this[PLAN], checkFunction("mapEffect: f", f)))
  }

  /** The elements of the stream that `f` makes of each element. */
  flatMap<B, E2, R2>(f: (a: A) => StreamLike<B, E2, R2>): Stream<B, E | E2, R | R2> {
    checkFunction("flatMap: f", f)
    return this.derive(new FlatMap(this[PLAN], (a) => planOf("flatMap: the result of f", f(a))))
  }
}
