import type { Plan } from "@millrace/stream/internal"
import type { AggregateOptions } from "@millrace/timeseries"
import { checkAggregateOptions, WindowCursor, type WindowSnapshot } from "@millrace/timeseries/internal"
import { show } from "../checkpoint/show.ts"
import type { StatefulStep } from "./step.ts"

export function aggregate<A, B, K>(options: AggregateOptions<A, B, K, unknown>): StatefulStep<WindowSnapshot> {
  const settings = checkAggregateOptions(options)
  if (settings.wallClock.length > 0) {
    throw new TypeError(
      `aggregate: a durable job can't use ${settings.wallClock.join(" or ")}, since the wall clock does not repeat ` +
        "itself after a restart. Set time, and leave out idle and interim.",
    )
  }
  return {
    definition: { kind: "aggregate", ...settings.definition },
    open: (upstream, saved, run) => new WindowCursor(upstream as Plan<A>, settings, run, saved),
    locate({ keys }, path) {
      const held = path.indexOf("frontier")
      if (held === 0 || held === 2) return ["the event that maxJump holds", path.slice(held + 3)]
      const [, lane, part, span] = path
      if (part === "key") return ["a key of aggregate", path.slice(3)]
      const { key, spans } = keys[lane as number]!
      const ofKey = settings.definition.keyed ? ` of key ${show(key)}` : ""
      return [
        `the collector's state for the window${ofKey} at ${show(new Date(spans[span as number]![0]))}`,
        path.slice(5),
      ]
    },
  }
}
