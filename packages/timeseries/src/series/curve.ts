import type { Point } from "./point.ts"

/** The value of a series at a time between two neighbouring points. */
export type Curve = (from: Point, to: Point, time: number) => number

export const CURVES = {
  previous: (from) => from.value,
  // Multiplying before dividing keeps round inputs round.
  linear: (from, to, time) =>
    from.value === to.value
      ? from.value
      : from.value + ((to.value - from.value) * (time - from.time)) / (to.time - from.time),
} satisfies Record<string, Curve>

/**
 * The piece, between the two points it is called with, of Fritsch and Butland's monotone cubic (PCHIP). It is smooth,
 * never overshoots, and needs only the point `before` and the point `after`, where the series has them.
 */
export function splineWith(before: Point | undefined, after: Point | undefined): Curve {
  return (from, to, time) => {
    const own = chord(from, to)
    const earlier = before && chord(before, from)
    const later = after && chord(to, after)
    const leaving = slopeAt(own, earlier, later) - own.slope
    const arriving = slopeAt(own, later, earlier) - own.slope
    const part = (time - from.time) / own.width
    return CURVES.linear(from, to, time) + own.width * part * (1 - part) * (leaving * (1 - part) - arriving * part)
  }
}

interface Chord {
  readonly width: number
  readonly slope: number
}

function chord(from: Point, to: Point): Chord {
  const width = to.time - from.time
  return { width, slope: (to.value - from.value) / width }
}

/** The curve's slope at one end of `own`, given the chords that adjoin it at that end and at the other. */
function slopeAt(own: Chord, adjoining: Chord | undefined, opposite: Chord | undefined): number {
  if (adjoining !== undefined) {
    if (Math.sign(own.slope) * Math.sign(adjoining.slope) <= 0) return 0
    const ownWeight = own.width + 2 * adjoining.width
    const otherWeight = 2 * own.width + adjoining.width
    return (ownWeight + otherWeight) / (ownWeight / own.slope + otherWeight / adjoining.slope)
  }
  if (opposite === undefined) return own.slope
  // At an end of the series: the slope of the parabola through three points, held back where it would overshoot.
  const slope = own.slope + (own.width * (own.slope - opposite.slope)) / (own.width + opposite.width)
  if (Math.sign(slope) !== Math.sign(own.slope)) return 0
  return Math.abs(slope) > 3 * Math.abs(own.slope) ? 3 * own.slope : slope
}
