import type { Modelled } from "./suite.ts"

/** A small number for any value, so that every row can follow every other in a random chain. */
export function n(a: any): number {
  if (typeof a === "number") return Number.isFinite(a) ? Math.abs(a) % 1000 : 0
  if (Array.isArray(a)) return a.reduce((sum, part) => sum + n(part), 0)
  return typeof a?.position === "number" ? a.position : 0
}

export const isOdd = (a: unknown) => n(a) % 2 === 1
export const same = (xs: Array<any>) => xs
export const ended = (items: Array<any>): Modelled => ({ items, failed: false })

/** The elements before `end`, if there is one. The rest of the input, and its failure, are then never reached. */
export const cutAt = (xs: Array<any>, end: number) => (end < 0 ? xs : ended(xs.slice(0, end)))

/** For an operator that gives nothing unless its input ends well. */
export const atTheEnd = (f: (xs: Array<any>) => Array<any>) => (xs: Array<any>, failed: boolean) =>
  failed ? [] : f(xs)

export function chunks(xs: Array<any>, size: number) {
  return Array.from({ length: Math.ceil(xs.length / size) }, (_, i) => xs.slice(i * size, (i + 1) * size))
}

export function windows(xs: Array<any>, size: number, step: number) {
  const found: Array<Array<any>> = []
  for (let start = 0, covered = 0; Math.max(start, covered) < xs.length; covered = start + size, start += step) {
    found.push(xs.slice(start, start + size))
  }
  return found
}

export function runs(xs: Array<any>, keyOf: (a: any) => unknown) {
  const found: Array<[unknown, Array<any>]> = []
  for (const a of xs) {
    if (found.length > 0 && found.at(-1)![0] === keyOf(a)) found.at(-1)![1].push(a)
    else found.push([keyOf(a), [a]])
  }
  return found
}

export const sums = (xs: Array<any>) => xs.map((_, i) => n(xs.slice(0, i + 1)))
