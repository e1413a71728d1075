import { Prefix } from "../quick/prefix.ts"

/** A key of an object that leads to a column, or to more such keys. */
export class Key {
  /** Its name, in quotes. */
  readonly bytes: Buffer
  /** The number of its column, or -1. */
  n = -1
  readonly children: Array<Key> = []

  constructor(readonly name: string) {
    this.bytes = Buffer.from(`"${name}"`)
  }
}

/** Each point in a path may part two keys, or be part of one. */
const MOST_POINTS = 4
/** With more, the function that reads a row would be too large to be optimised. */
const MOST_KEYS = 64

/**
 * The keys of a row, by every way to read each path. `undefined` if two columns share one, if one needs an escape, or
 * if there are too many.
 */
export function keysOf(paths: ReadonlyArray<string | undefined>): Key | undefined {
  const root = new Key("")
  const isSimple = (path: string): boolean =>
    JSON.stringify(path).length === path.length + 2 &&
    Buffer.byteLength(path) < Prefix.LONGEST &&
    path.split(".").length <= MOST_POINTS + 1
  const areAdded = paths.every((path, n) => path === undefined || (isSimple(path) && add(root, path, n)))
  return areAdded && countBelow(root) <= MOST_KEYS ? root : undefined
}

const countBelow = ({ children }: Key): number => children.reduce((count, key) => count + 1 + countBelow(key), 0)

function add(parent: Key, path: string, n: number): boolean {
  const childNamed = (name: string): Key =>
    parent.children.find((key) => key.name === name) ?? parent.children[parent.children.push(new Key(name)) - 1]!
  const whole = childNamed(path)
  if (whole.n >= 0 || whole.children.length > 0) return false
  whole.n = n
  return [...path.matchAll(/\./g)].every(({ index }) => {
    const inner = childNamed(path.slice(0, index))
    return inner.n < 0 && add(inner, path.slice(index + 1), n)
  })
}
