import type { CellName, ColumnSpec } from "../columns/description.ts"
import { excerpt } from "../errors.ts"
import type { Picked } from "./layout.ts"

const MOST_NAMES_LISTED = 40

export const fold = (name: string): string => name.trim().normalize().toLowerCase()

/** The cells that a column asks for. */
export function wantedBy({ name, type, from }: ColumnSpec): ReadonlyArray<CellName> {
  return type === "file" ? [] : (from ?? [name])
}

/** The places in a header that answer to `wanted`. The exact name is preferred to one in another case. */
export function placesOf(wanted: CellName, names: ReadonlyArray<string>): Array<number> {
  const where = (test: (name: string) => boolean): Array<number> => [...names.keys()].filter((n) => test(names[n]!))
  if (typeof wanted === "number") return wanted < names.length ? [wanted] : []
  if (typeof wanted !== "string") return where((name) => name.search(wanted) >= 0)
  if (names.includes(wanted)) return where((name) => name === wanted)
  const folded = fold(wanted)
  return where((name) => fold(name) === folded)
}

export const pickOf = (indexes: ReadonlyArray<number>): Picked => (indexes.length === 1 ? indexes[0]! : indexes)

/** The picks of a file with no header. A column that does not say its index has the cell at its own place. */
export function picksInOrder(columns: ReadonlyArray<ColumnSpec>): Array<Picked> {
  let place = 0
  return columns.map(({ type, from }) => {
    if (type === "file") return []
    place++
    return pickOf((from as ReadonlyArray<number> | undefined) ?? [place - 1])
  })
}

export function repeated(wanted: CellName, places: ReadonlyArray<number>): string {
  const how = typeof wanted === "string" ? "is named" : "matches"
  const indexes = places.slice(0, MOST_NAMES_LISTED).join(", ")
  return (
    `more than one column ${how} ${list([wanted])}. In columns, pick one by its index (${indexes}), ` +
    `as in { type: "string", from: ${places[0]} }.`
  )
}

export function list(names: ReadonlyArray<CellName>, separator = ", "): string {
  const more = names.length > MOST_NAMES_LISTED ? ` and ${names.length - MOST_NAMES_LISTED} more` : ""
  const shown = names.slice(0, MOST_NAMES_LISTED).map((name) => (typeof name === "string" ? excerpt(name) : `${name}`))
  return shown.join(separator) + more
}
