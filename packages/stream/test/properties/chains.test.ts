import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as ES from "effect/Stream"
import fc from "fast-check"
import { Stream } from "millrace"
import { describe, expect, test } from "vitest"
import { sequentialRows } from "../laws/sequential-rows.ts"
import { forAwait, modelOf, type Row, unspied } from "../laws/suite.ts"
import { bracketed } from "../support/probes.ts"
import { outcomeOf, reasonsOf, simulate } from "../support/simulate.ts"

const seeded = (numRuns: number) => ({ seed: 20_240_325, numRuns })
const boom = new Error("boom")
const inputs = fc.array(fc.nat(9), { maxLength: 9 })

function chainsOf(rows: Array<Row>) {
  const printable = rows.map((row) => ({ ...row, [fc.toStringMethod]: () => row.name }))
  return fc.array(fc.constantFrom<Row>(...printable), { minLength: 1, maxLength: 6 })
}

const applied = (chain: Array<Row>, source) => chain.reduce((stream, row) => row.apply(stream, unspied), source)
const modelled = (chain: Array<Row>, items, failed: boolean) =>
  chain.reduce((before, row) => modelOf(row, before.items, before.failed), { items, failed })
const sourceOf = (items, failed: boolean) => Stream.from(items).concat(failed ? Stream.fail(boom) : Stream.empty)

async function observed(stream) {
  const { items, reasons } = await outcomeOf(stream)
  return { items, failed: reasons.length > 0 }
}

// After `orDie` a failure is no longer one that `catch` sees, which the model has no way to say.
const rows = sequentialRows.filter(({ name }) => name !== "orDie")

describe("a random chain of operators", () => {
  test("gives what the same steps give on arrays", () =>
    fc.assert(
      fc.asyncProperty(chainsOf(rows), inputs, fc.boolean(), async (chain, items, failed) => {
        expect(await observed(applied(chain, sourceOf(items, failed)))).toEqual(modelled(chain, items, failed))
      }),
      seeded(1000),
    ))

  test("gives what Effect's operators of the same names give, fed one element at a time", () =>
    fc.assert(
      fc.asyncProperty(
        chainsOf(rows.filter((row) => row.effect)),
        inputs,
        fc.boolean(),
        async (chain, items, failed) => {
          const theirs = chain.reduce<any>((stream, row) => row.effect!(ES.rechunk(stream, 1)), sourceOf(items, failed))
          expect(await observed(applied(chain, sourceOf(items, failed)))).toEqual(await observed(Stream.from(theirs)))
        },
      ),
      seeded(500),
    ))

  test("gives the same through for await and through Effect's runCollect", () =>
    fc.assert(
      fc.asyncProperty(chainsOf(rows), inputs, async (chain, items) => {
        const stream = applied(chain, Stream.from(items))
        const iterated: Array<unknown> = []
        await simulate(forAwait(stream, (a) => (iterated.push(a), false)))
        const expected = modelled(chain, items, false).items
        expect([iterated, await simulate(ES.runCollect(stream))]).toEqual([expected, expected])
      }),
      seeded(200),
    ))
})

/** Checks that releases undo acquisitions as a stack would, and that none is missing. */
function expectBalanced(log: Array<string>) {
  const open: Array<string> = []
  for (const [event, name] of log.map((line) => line.split(" "))) {
    if (event === "open") open.push(name)
    else expect(name, log.join(", ")).toBe(open.pop())
  }
  expect(open).toEqual([])
}

describe("trouble at every position of a random chain", () => {
  const passing = rows.filter((row) => row.catches === undefined)
  const dying = Stream.suspend(() => {
    throw boom
  })

  /** The chain with a resource around every stage, and with `trouble` after `count` elements have left stage `stage`. */
  function troubled(chain: Array<Row>, items, stage: number, count: number, trouble, log: Array<string>) {
    const held = (part: Array<Row>, first: number, source) =>
      part.reduce((stream, row, i) => bracketed(log, `${first + i}`, row.apply(stream, unspied)), source)
    const before = held(chain.slice(0, stage), 0, bracketed(log, "source", Stream.from(items)))
    return held(chain.slice(stage), stage, before.flatMap(nthOr(count, trouble)).concat(trouble))
  }

  /** Passes elements on until the one after `count`, which it replaces with `trouble`. */
  function nthOr(count: number, trouble) {
    let seen = 0
    return (a) => (seen++ < count ? Stream.make(a) : trouble)
  }

  const forEveryPosition = (check: (chain: Array<Row>, items, stage: number, count: number, prefix) => Promise<void>) =>
    fc.assert(
      fc.asyncProperty(chainsOf(passing), fc.array(fc.nat(9), { maxLength: 4 }), async (chain, items) => {
        for (let stage = 0; stage <= chain.length; stage++) {
          const arriving = modelled(chain.slice(0, stage), items, false).items
          for (let count = 0; count <= Math.min(arriving.length, 4); count++) {
            await check(chain, items, stage, count, modelled(chain.slice(stage), arriving.slice(0, count), true))
          }
        }
      }),
      seeded(30),
    )

  test.each([
    ["a failure", Stream.fail(boom), { fail: boom }],
    ["a throw", dying, { die: boom }],
  ])("%s comes after its prefix, and everything is released in order", (_, trouble, reason) =>
    forEveryPosition(async (chain, items, stage, count, prefix) => {
      const log: Array<string> = []
      const outcome = await outcomeOf(troubled(chain, items, stage, count, trouble, log))
      expect(outcome).toEqual({ items: prefix.items, reasons: prefix.failed ? [reason] : [] })
      expectBalanced(log)
    }),
  )

  test("an interruption keeps what had come, and everything is released in order", () =>
    forEveryPosition(async (chain, items, stage, count, prefix) => {
      const log: Array<string> = []
      const seen: Array<unknown> = []
      const stream = troubled(chain, items, stage, count, Stream.never, log)
      const exit = await simulate(
        Effect.gen(function* () {
          const fiber = yield* Effect.forkChild(
            stream.runFold(
              () => 0,
              (_, a) => seen.push(a),
            ),
          )
          yield* Effect.sleep("1 day")
          yield* Fiber.interrupt(fiber)
          return fiber.pollUnsafe()!
        }),
      )
      // What a failure would have flushed, an interruption does not.
      expect(seen).toEqual(prefix.items.slice(0, seen.length))
      if (prefix.failed) expect(reasonsOf(exit)).toEqual(["interrupt"])
      expectBalanced(log)
    }))

  test("a break after any element releases everything in order", () =>
    fc.assert(
      fc.asyncProperty(chainsOf(passing), inputs, async (chain, items) => {
        const expected = modelled(chain, items, false).items
        for (let count = 1; count <= Math.min(expected.length, 6); count++) {
          const log: Array<string> = []
          const seen: Array<unknown> = []
          const stream = troubled(chain, items, 0, Infinity, Stream.empty, log)
          await simulate(forAwait(stream, (a) => seen.push(a) === count))
          expect(seen).toEqual(expected.slice(0, count))
          expectBalanced(log)
        }
      }),
      seeded(80),
    ))
})
