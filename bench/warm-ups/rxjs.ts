import { concat, concatMap, filter, from, lastValueFrom, map, of, range, reduce, take, toArray } from "rxjs"
import { forEachShape } from "./shapes.ts"

export const warmRxjs = (size: number): Promise<void> =>
  forEachShape(async ({ make, keep, add }) => {
    const source = range(0, size).pipe(map(make))
    const pipelines = [
      source.pipe(filter(keep)),
      concat(source.pipe(take(size >> 1)), source.pipe(filter(keep))),
      source.pipe(concatMap((a) => of(a, a).pipe(filter(keep)))),
      from(await lastValueFrom(source.pipe(toArray()))).pipe(filter(keep)),
    ]
    for (const pipeline of pipelines) await lastValueFrom(pipeline.pipe(reduce(add, 0)))
  })
