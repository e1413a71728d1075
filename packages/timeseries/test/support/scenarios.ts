import { Window } from "@millrace/timeseries"
import fc from "fast-check"

/** Events that drift forwards from `origin` in multiples of `unit`, with stragglers and leaps. */
export function eventsFrom(origin, unit) {
  const step = fc.record({
    drift: fc.oneof({ weight: 9, arbitrary: fc.nat(3) }, fc.nat(25)),
    astray: fc.oneof(
      { weight: 5, arbitrary: fc.constant(0) },
      { weight: 2, arbitrary: fc.integer({ min: -30, max: 30 }) },
    ),
    within: fc.constantFrom(0, 0, 0.5),
    key: fc.constantFrom("a", "b", "c"),
  })
  return fc.array(step, { maxLength: 40, size: "max" }).map((steps) => {
    let at = 0
    return steps.map(({ drift, astray, within, key }, id) => {
      at = Math.min(at + drift, 100)
      return { id, key, time: origin + (at + astray + within) * unit }
    })
  })
}

export function clockOptions(unit) {
  const times = (n) => n * unit
  return fc.record({
    grace: fc.oneof(fc.constant(0), fc.nat(30), fc.nat(8), fc.constant(Infinity)).map(times),
    watermark: fc.constantFrom("global", "perKey"),
    maxJump: fc.oneof(fc.constant(Infinity), fc.integer({ min: 3, max: 25 })).map(times),
    empty: fc.boolean(),
  })
}

const length = fc.integer({ min: 1, max: 14 })
const offset = fc.integer({ min: -20, max: 20 })

function evenWindows(size, every, shift) {
  const first = Math.floor(-130 / every) * every + shift
  const starts = Array.from({ length: 260 / every + 2 }, (_, i) => first + i * every)
  return { windows: starts.map((start) => ({ start, end: start + size })) }
}

const SHAPES = {
  tumbling: fc.tuple(length, offset).map(([size, shift]) => ({
    window: Window.tumbling(size, { offset: shift }),
    shape: evenWindows(size, size, shift),
  })),
  sliding: fc.tuple(fc.integer({ min: 1, max: 25 }), length, offset).map(([size, every, shift]) => ({
    window: Window.sliding(size, every, { offset: shift }),
    shape: evenWindows(size, every, shift),
  })),
  session: length.map((gap) => ({ window: Window.session(gap), shape: { gap } })),
}

export const KINDS = Object.keys(SHAPES)

/** A window of that kind, its model, options and events, on either side of 1970. */
export const scenario = (kind) =>
  fc.tuple(SHAPES[kind], clockOptions(1), eventsFrom(-50, 1)).map(([{ window, shape }, options, events]) => ({
    shape,
    events,
    options: { ...options, window, empty: options.empty && kind !== "session" },
  }))
