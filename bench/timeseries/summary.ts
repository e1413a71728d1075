import { Collector } from "millrace"
import type { Point } from "millrace/timeseries"

export interface Summary {
  readonly count: number
  readonly mean: number
  readonly min: number
  readonly max: number
}

/** The collector of every time-series workload: built in, and of fixed size. */
export const summarise = <A>(value: (a: A) => number): Collector<A, Summary> =>
  Collector.all({
    count: Collector.count(),
    mean: Collector.mean(value),
    min: Collector.min(value),
    max: Collector.max(value),
  })

export const pointAt = (time: number): Point => ({ time, value: ((time * 7919) % 1000) / 8 })

/** Contestants that do jobs of different sizes cannot agree with each other, so each is held to its own total. */
export function checkTotal(counted: number, expected: number): string {
  if (counted !== expected) throw new Error(`Counted ${counted}, where ${expected} was expected`)
  return "every event"
}
