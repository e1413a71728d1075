import fc from "fast-check"
import { Stream } from "millrace"
import { expect, test } from "vitest"
import { bracketed } from "../support/probes.ts"
import { outcomeOf } from "../support/simulate.ts"

let log: Array<string> = []

const streams = fc
  .record({ items: fc.array(fc.nat(5), { maxLength: 3 }), fails: fc.nat(4), holds: fc.boolean(), name: fc.nat(99) })
  .map(({ items, fails, holds, name }) => {
    const body = Stream.from(items).concat(fails === 0 ? Stream.fail(name) : Stream.empty)
    return Stream.suspend(() => (holds ? bracketed(log, `${name}`, body) : body))
  })
const steps = fc.array(streams, { minLength: 6, maxLength: 6 }).map((table) => (a: number) => table[a])

/** Two streams are the same if their elements, their ending, and their resources between the elements all are. */
async function expectSame(left, right) {
  const behaviourOf = async (stream) => {
    log = []
    return [await outcomeOf(stream.map((a) => (log.push(`emit ${a}`), a))), log]
  }
  expect(await behaviourOf(left)).toEqual(await behaviourOf(right))
}

const seeded = { seed: 7, numRuns: 150 }

test("left identity", () =>
  fc.assert(
    fc.asyncProperty(fc.nat(5), steps, (a, f) => expectSame(Stream.make(a).flatMap(f), f(a))),
    seeded,
  ))

test("right identity", () =>
  fc.assert(
    fc.asyncProperty(streams, (s) =>
      expectSame(
        s.flatMap((a) => Stream.make(a)),
        s,
      ),
    ),
    seeded,
  ))

test("associativity", () =>
  fc.assert(
    fc.asyncProperty(streams, steps, steps, (s, f, g) =>
      expectSame(
        s.flatMap(f).flatMap(g),
        s.flatMap((a) => f(a).flatMap(g)),
      ),
    ),
    seeded,
  ))
