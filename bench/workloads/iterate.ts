import * as EffectStream from "effect/Stream"
import { as } from "ix/asynciterable"
import * as Ix from "ix/asynciterable/operators"
import { Stream } from "millrace"
import { time } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"
import { asyncNumbers, checksum, mix } from "../sequences.ts"
import { warmEffect } from "../warm-ups/effect.ts"
import { warmMillrace } from "../warm-ups/millrace.ts"
import { forEachShape, type Shape } from "../warm-ups/shapes.ts"

type Steps<A> = Omit<Shape<A>, "add">

const steps: Steps<number> = { make: (n) => n * 3, keep: (n) => n % 2 === 0, weigh: (n) => n + 1 }
const { make, keep, weigh } = steps

async function* map<A, B>(source: AsyncIterable<A>, f: (a: A) => B): AsyncGenerator<B> {
  for await (const a of source) yield f(a)
}

async function* filter<A>(source: AsyncIterable<A>, p: (a: A) => boolean): AsyncGenerator<A> {
  for await (const a of source) if (p(a)) yield a
}

const withGenerators = <A>(size: number, { make, keep, weigh }: Steps<A>): Promise<number> =>
  checksum(map(filter(map(asyncNumbers(size), make), keep), weigh))

const withIx = <A>(size: number, { make, keep, weigh }: Steps<A>): Promise<number> =>
  checksum(as(asyncNumbers(size)).pipe(Ix.map(make), Ix.filter(keep), Ix.map(weigh)))

export default workload({
  about: "an async generator, map, filter, map, read by for await",
  size: 500_000,
  measure: time,
  input: (size) => size,
  contestants: {
    Millrace: {
      warmUp: warmMillrace,
      run: (size) => checksum(Stream.from(asyncNumbers(size)).map(make).filter(keep).map(weigh)),
    },
    Effect: {
      target: { lead: 3 },
      warmUp: warmEffect,
      run: (size) =>
        EffectStream.fromAsyncIterable(asyncNumbers(size), String).pipe(
          EffectStream.map(make),
          EffectStream.filter(keep),
          EffectStream.map(weigh),
          EffectStream.toAsyncIterable,
          checksum,
        ),
    },
    "chained generators": {
      target: { lead: 1.3 },
      warmUp: (size) => forEachShape((shape) => withGenerators(size, shape)),
      run: (size) => withGenerators(size, steps),
    },
    IxJS: {
      warmUp: (size) => forEachShape((shape) => withIx(size, shape)),
      run: (size) => withIx(size, steps),
    },
    "for await loop": {
      async run(size) {
        let sum = 0
        for await (const n of asyncNumbers(size)) {
          const made = make(n)
          if (keep(made)) sum = mix(sum, weigh(made))
        }
        return sum
      },
    },
  },
})
