import { generateOnce } from "@millrace/base"
import { CR, LF, QUOTE } from "../ascii.ts"
import type { Column } from "../columns/column.ts"
import { literalOf } from "../quick/cell.ts"
import { findStop, stopsFor } from "./find-stop.ts"
import { findClosingQuote } from "./text-cell.ts"

/** What stands at one place in a row: a cell that is not read, the cell of column `n`, or two cells that it joins. */
export type Place = { readonly kind: "unread" } | { readonly kind: "text" | "typed" | "joined"; readonly n: number }

/**
 * Writes the function that reads one row of a layout, with a call site for each cell. It is given a `QuickRows`, and
 * gives `undefined` for a row that it declines. Its text is fixed fragments, numbers and the columns' names as strings.
 */
export function compileRow<Rows, Row>(
  places: ReadonlyArray<Place>,
  columns: ReadonlyArray<Column>,
  delimiter: number,
): ((rows: Rows) => Row | undefined) | undefined {
  const cells = places.map((place, index) => {
    const isLast = index === places.length - 1
    const goesOn = `(at < 0 || ((byte = bytes[at]) !== ${delimiter}${isLast ? ` && byte !== ${LF} && byte !== ${CR}` : ""}))`
    return `${cellCode(place, goesOn, delimiter)}\n${isLast ? "" : "at++"}`
  })
  // Text stays in a local, since to store a new string in a long-lived cell makes work for the garbage collector.
  const texts = new Set(places.flatMap((place) => (place.kind === "text" ? [place.n] : [])))
  const body = `
    const { text, cells } = rows
    const { bytes, view, start } = text
    if (start >= text.endOfLines || (rows.suspects[bytes[start]] === 1 && rows.mayBeAside(start))) return
    ${columns.map((_, n) => `const cell${n} = cells[${n}]`).join("\n")}
    let at = start, from = 0, byte = 0
    ${cells.join("\n")}
    if (byte === ${delimiter} && (byte = bytes[++at]) !== ${LF} && byte !== ${CR}) return
    if (at - start > rows.maxRowBytes) return
    const row = ${literalOf(columns, (n) => (texts.has(n) ? `text${n}` : `cell${n}.value`))}
    if (rows.deferred.count > 0 && !rows.deferred.complete(row)) return
    if (byte === ${LF}) {
      text.start = at + 1
      text.line++
    } else text.passLineBreak(at)
    return row`
  return generateOnce({ findStop, findClosingQuote }, "rows", body)
}

/** Moves `at` to the end of the cell. `goesOn` is the test that no delimiter or line break is there. */
function cellCode(place: Place, goesOn: string, delimiter: number): string {
  if (place.kind === "unread") {
    return `
      if (bytes[at] !== ${QUOTE}) at = findStop(view, at, ${stopsFor(delimiter)})
      else if (bytes[(at = findClosingQuote(bytes, view, at + 1))] === ${QUOTE}) at++
      else return
      if ${goesOn} return`
  }
  const { n } = place
  const scan = `at = cell${n}.scan(bytes, view, at)`
  if (place.kind === "joined") return `${scan}\nif ${goesOn} return`
  if (place.kind === "text") {
    return `
      let text${n}
      if (bytes[at] !== ${QUOTE}) text${n} = cell${n}.bare(bytes, view, at, (at = findStop(view, at, ${stopsFor(delimiter)})))
      else (${scan}), (text${n} = cell${n}.value)
      if (text${n} === undefined || ${goesOn}) return`
  }
  return `
    if ((byte = bytes[(from = at)]) === ${QUOTE}) at++
    ${scan}
    if (byte === ${QUOTE}) at = at >= 0 && bytes[at] === ${QUOTE} ? at + 1 : -1
    if ${goesOn} {
      at = rows.rescan(${n}, from)
      if ${goesOn} return
    }`
}
