import { checkGap } from "../limit.ts"
import type { Grid } from "../period/grid.ts"
import { addMonthsOrLastDay } from "../period/months.ts"
import type { Curve } from "./curve.ts"
import { type GapRules, isJoined } from "./gaps.ts"
import { type Emitted, Many, type Operator, type Points, type Track } from "./operator.ts"
import type { Point } from "./point.ts"

export class Fill implements Operator {
  private last: Point | undefined = undefined

  constructor(
    private readonly track: Track,
    private readonly rules: GapRules,
    private readonly curve: Curve,
  ) {}

  push(time: number, value: number): Emitted {
    const from = this.last
    const to = (this.last = { time, value })
    const { grid, maxGap } = this.rules
    const mayLack = isJoined(from, to, maxGap) && time - from.time > grid.step
    return mayLack ? new Many(this.bridge(from, to)) : this.track.point(time, value)
  }

  private *bridge(from: Point, to: Point): Points {
    const { track, rules } = this
    checkGap(rules.grid, track.key, from.time, to.time, rules.limit)
    let previous = from.time
    for (const time of beatsAfter(rules.grid, from.time)) {
      // A point that is a little late stands for the beat before it.
      if (to.time - time < rules.grid.step / 2) break
      // A skipped day has no beat of its own.
      if (time > previous) yield track.point(time, this.curve(from, to, time))
      previous = time
    }
    yield track.point(to.time, to.value)
  }
}

/** Where a regular series with a point at `time` has its next ones. It need not lie on the grid's edges. */
function* beatsAfter(grid: Grid, time: number): Generator<number> {
  const { length, step, zone } = grid
  if (grid.floor(time) === time) for (;;) yield (time = grid.next(time))
  const wall = time + zone.offsetAt(time)
  for (let beats = 1; ; beats++) {
    if (length.unit === "milli") yield time + beats * step
    else if (length.unit === "month") yield zone.firstInstantOf(addMonthsOrLastDay(wall, beats * length.count))
    else yield zone.firstInstantOf(wall + beats * step)
  }
}
