import { type Cell, CellList, type Rows } from "../quick/cell.ts"
import * as protocol from "../quick/protocol.ts"

const { AFTER_LAST, CELL_BYTES, FIRST, LONGEST_PREFIX, MEMBER, OBJECT, UNREAD } = protocol

/** A key of an object that leads to a column, or to more such keys. */
class Key {
  /** The number of its column, or -1. */
  n = -1
  readonly children: Array<Key> = []

  constructor(readonly name: string) {}
}

/** Each point in a path may part two keys, or be part of one. */
const MOST_POINTS = 4
/** A key that is not wanted is compared with all those that are. */
const MOST_KEYS = 1000

/**
 * The cells that tell the kernel of a row's keys, by every way to read each path, and among them those of the columns.
 * `undefined` if two columns share a key, if a key needs an escape, or if there are too many.
 */
export function cellsOf(
  paths: ReadonlyArray<string | undefined>,
  rows: Rows,
): { readonly cells: CellList; readonly ofColumns: ReadonlyArray<Cell> } | undefined {
  const root = new Key("")
  const isSimple = (path: string): boolean =>
    JSON.stringify(path).length === path.length + 2 &&
    Buffer.byteLength(path) + 2 <= LONGEST_PREFIX &&
    path.split(".").length <= MOST_POINTS + 1
  const areAdded = (): boolean => paths.every((path, n) => path === undefined || (isSimple(path) && add(root, path, n)))
  if (paths.length > MOST_KEYS || !areAdded() || countBelow(root, 1) > MOST_KEYS) return undefined

  const cells = new CellList(rows, paths.length + 1 + countBelow(root, 2))
  const ofColumns = paths.map(() => cells.add(UNREAD))
  const cellOf = ({ n, children }: Key): Cell => {
    if (n >= 0) return ofColumns[n]!
    const object = cells.add(OBJECT)
    const members = children.map(({ name }) => cells.add(MEMBER).setPrefix(`"${name}"`))
    members.forEach((member, index) => member.set(FIRST, cellOf(children[index]!).address))
    const first = object.address + CELL_BYTES
    return object.set(FIRST, first).set(AFTER_LAST, first + members.length * CELL_BYTES)
  }
  cellOf(root)
  return { cells, ofColumns }
}

/** A key that leads to more counts for `inner`. */
const countBelow = ({ children }: Key, inner: number): number =>
  children.reduce((count, key) => count + (key.n < 0 ? inner : 1) + countBelow(key, inner), 0)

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
