import type { Collector } from "@millrace/stream"
import { checkCollector, stepUnlessDone } from "@millrace/stream/internal"

/** A collector whose `step` may be called whether or not it is done. */
export type Fold<A, B> = Pick<Collector<A, B>, "initial" | "step" | "finish" | "merge">

export function foldOf<A, B>(name: string, collector: Collector<A, B>): Fold<A, B> {
  const { initial, finish, merge } = checkCollector(name, collector)
  return { initial, step: stepUnlessDone(collector), finish, merge }
}

/** `need` is the reason, as it reads after "because". */
export function checkMerges(name: string, fold: Fold<never, unknown>, need: string): void {
  if (fold.merge !== undefined) return
  throw new TypeError(
    `${name} must be a collector that merges, because ${need}. Give Collector.make a merge, or use ` +
      "Collector.toArray().map(f) in place of slicing, takingWhile and reduce.",
  )
}
