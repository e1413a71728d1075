import * as Effect from "effect/Effect"
import { pipe } from "effect/Function"
import * as EffectOption from "effect/Option"
import * as Result from "effect/Result"
import fc from "fast-check"
import { Either, Option } from "millrace/option-either"
import { expect, test } from "vitest"

const { left, right } = Either
const positive = (n) => (n > 0 ? right(n) : left(`${n} is not positive`))

test("an Either is Effect's Result, and an Option is Effect's Option", () => {
  expect(right(1)).toStrictEqual(Result.succeed(1))
  expect(left("no")).toStrictEqual(Result.fail("no"))
  expect(Option.some(1)).toStrictEqual(EffectOption.some(1))
  expect(Either.isLeft(Effect.runSync(Effect.result(Effect.fail("no"))))).toBe(true)
})

test("the sides are told apart, even when they hold undefined", () => {
  expect([left(undefined), right(undefined)].map(Either.isLeft)).toEqual([true, false])
  expect([left(undefined), right(undefined)].map(Either.isRight)).toEqual([false, true])
  expect(Either.toOption(right(undefined))).toEqual(Option.some(undefined))
  expect(Either.getOrElse(right(undefined), () => "fallback")).toBeUndefined()
})

test("match calls the case of its side, directly or in a pipe", () => {
  const cases = { onLeft: (error) => `left ${error}`, onRight: (value) => `right ${value}` }
  expect(Either.match(left(1), cases)).toBe("left 1")
  expect(pipe(right(2), Either.match(cases))).toBe("right 2")
})

test("map, mapLeft and flatMap each touch one side", () => {
  const sides = [left(1), right(1)]
  expect(sides.map((each) => Either.map(each, String))).toEqual([left(1), right("1")])
  expect(sides.map((each) => Either.mapLeft(each, String))).toEqual([left("1"), right(1)])
  expect(sides.map((each) => Either.flatMap(each, (n) => left(n + 1)))).toEqual([left(1), left(2)])
  expect(sides.map(Either.swap)).toEqual([right(1), left(1)])
  expect(sides.map(Either.getOrElse((error) => -error))).toEqual([-1, 1])
})

test("try keeps what was thrown as it is", () => {
  const thrown = new SyntaxError("bad")
  const fail = () => {
    throw thrown
  }
  expect(Either.try(fail).failure).toBe(thrown)
  expect(Either.try(() => 1)).toEqual(right(1))
})

test("an Option converts both ways", () => {
  expect(Either.fromOption(Option.some(1), () => "none")).toEqual(right(1))
  expect(Either.fromOption(Option.none(), () => "none")).toEqual(left("none"))
  expect(Either.toOption(left("no"))).toEqual(Option.none())
})

test("all keeps the shape of a tuple or record, or gives the first error", () => {
  expect(Either.all([right(1), right("a")])).toEqual(right([1, "a"]))
  expect(Either.all({ n: right(1), s: right("a") })).toEqual(right({ n: 1, s: "a" }))
  expect(Either.all([right(1), left("first"), left("second")])).toEqual(left("first"))
})

test("validate gathers every failure, from any iterable", () => {
  expect(Either.validate(new Set([1, 0, -1]), positive)).toEqual(left(["0 is not positive", "-1 is not positive"]))
  expect(Either.validate([right(1), right(2)].values())).toEqual(right([1, 2]))
  expect(Either.validate([])).toEqual(right([]))
})

test("partition loses nothing and keeps order", () => {
  const splits = fc.property(fc.array(fc.integer()), (numbers) => {
    const sides = Either.partition(numbers.map((n) => (n > 0 ? right(n) : left(n))))
    expect(sides).toEqual([numbers.filter((n) => n <= 0), numbers.filter((n) => n > 0)])
  })
  fc.assert(splits, { seed: 1 })
})
