import { type Cursor, END, isSignal, type Polled, type Run, Stage, WAIT } from "@millrace/stream/internal"
import type { AggregateOptions } from "@millrace/timeseries"
import {
  checkAggregateOptions,
  Results,
  WindowMachine,
  type WindowSettings,
  type WindowSnapshot,
} from "@millrace/timeseries/internal"
import { show } from "../checkpoint/show.ts"
import type { StatefulCursor, StatefulStep } from "./step.ts"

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
    open: (upstream, saved, run) => new Windows(upstream as Cursor<A>, settings, saved, run),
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

class Windows<A, B, K> extends Stage<A, unknown> implements StatefulCursor<WindowSnapshot> {
  private readonly machine: WindowMachine<A, B, K>
  private readonly results: Results<B, K>
  private phase: "reading" | "emitting" | "ending" = "reading"

  constructor(upstream: Cursor<A>, settings: WindowSettings<A, B, K>, saved: WindowSnapshot | undefined, run: Run) {
    super(upstream)
    this.machine = new WindowMachine(settings, saved)
    this.results = new Results(this.machine, settings, run)
  }

  poll(): Polled<unknown> {
    for (;;) {
      if (this.phase === "reading" && this.read() === WAIT) return WAIT
      const result = this.results.poll()
      if (result !== undefined) return result
      if (this.phase === "ending") return END
      this.phase = "reading"
    }
  }

  save(): WindowSnapshot {
    return this.machine.snapshot()
  }

  private read(): typeof WAIT | undefined {
    const { upstream, machine } = this
    let event = upstream.poll()
    while (!isSignal(event) && !machine.push(event)) event = upstream.poll()
    if (event === WAIT) return WAIT
    if (event === END) machine.end()
    this.phase = event === END ? "ending" : "emitting"
    return undefined
  }
}
