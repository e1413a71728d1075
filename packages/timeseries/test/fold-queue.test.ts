import { Collector } from "@millrace/stream"
import { expect, it } from "vitest"
import { FoldQueue } from "../src/fold-queue.ts"
import { randoms } from "./support/disorder.ts"

const fold = Collector.toArray()
const partOf = (n) => ({ state: fold.step(fold.initial(), n) })

it("gives the merge of what it holds, oldest first, as it grows and shrinks", () => {
  const queue = new FoldQueue(fold)
  const model = []
  randoms(3000, 5).forEach((chance, n) => {
    if (model.length === 0 || chance < 0.5 + Math.sin(n / 150) / 3) {
      queue.push(partOf(n))
      model.push(n)
    } else {
      queue.shift()
      model.shift()
    }
    if (n % 3 > 0) expect(fold.finish(queue.total()).join()).toBe(model.join())
  })
})

it("holds far less than the square of its length, when states grow", () => {
  const length = 2500
  const queue = new FoldQueue(fold)
  for (let n = 0; n <= length; n++) queue.push(partOf(n))
  queue.shift()
  expect(fold.finish(queue.total())).toHaveLength(length)
  const held = queue.olderTotals.reduce((sum, total) => sum + (total.length ?? 0), 0)
  expect(held).toBeGreaterThan(length)
  expect(held).toBeLessThan(length ** 2 / 10)
})
