import { describe } from "@millrace/base"
import { Unwritable } from "../output/encoding.ts"
import { mark } from "./mark.ts"

export const UNAWAITED = "a promise can't be written. Await it first, in mapPromise"

/** Finds the strings that stand for `bigint`s, which `JSON.stringify` can't write. */
let marked: RegExp | undefined

/** Whether the last value held a `bigint`. The next is then likely to, and finding that out by a throw is slow. */
let expectsBigints = false

/** As `JSON.stringify`, but it writes a `bigint` as an integer, and refuses what that would write as nothing. */
export function stringify(value: unknown): string {
  let text: string | undefined
  try {
    text = (expectsBigints ? undefined : quickly(value)) ?? carefully(value)
  } catch (error) {
    if (!(error instanceof TypeError || error instanceof RangeError)) throw error
    throw new Unwritable(`it has no JSON form (${error.message.split("\n", 1)[0]})`)
  }
  if (text === undefined) throw new Unwritable(`${describe(value)} has no JSON form`)
  return text
}

/** A replacer makes `JSON.stringify` several times slower. This gives `undefined` where one may be needed. */
function quickly(value: unknown): string | undefined {
  try {
    const text: string | undefined = JSON.stringify(value)
    return text?.includes("{}") ? undefined : text
  } catch (error) {
    if (error instanceof TypeError) return undefined
    throw error
  }
}

function carefully(value: unknown): string | undefined {
  expectsBigints = false
  const text: string | undefined = JSON.stringify(value, replace)
  return text?.replace((marked ??= new RegExp(`"${mark()}(-?\\d+)"`, "g")), "$1")
}

function replace(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") {
    expectsBigints = true
    return mark() + value
  }
  if (value instanceof Promise) throw new Unwritable(UNAWAITED)
  if (!(value instanceof Map || value instanceof Set)) return value
  throw new Unwritable("a Map or Set has no JSON form. Make an object or an array of it first")
}
