import { generateOnce } from "@millrace/base"
import { COLON, COMMA, NULL, QUOTE, SPACE } from "../ascii.ts"
import type { Column } from "../columns/column.ts"
import { literalOf } from "../quick/cell.ts"
import { maskOf } from "../quick/prefix.ts"
import type { Key } from "./keys.ts"
import { CLOSE_OBJECT, OPEN_OBJECT } from "./scanner.ts"
import { findInString, hasLeadingZero, skipSpace, skipValue, toValue } from "./skip.ts"

/**
 * Writes the function that reads one object, with a call site for each column. It is given a `QuickRows` and the index
 * of the opening brace. It gives the row and sets `end`, or else gives `undefined`. Its text is fixed fragments, numbers
 * and the columns' names as strings.
 */
export function compileRow<Rows, Row>(
  root: Key,
  columns: ReadonlyArray<Column>,
): ((rows: Rows, at: number) => Row | undefined) | undefined {
  const gaps = columns.map(({ type }, n) => (type === "file" ? "" : `if (!has${n} && !rows.leaveEmpty(${n})) return`))
  const body = `
    const { text: { bytes, view }, cells } = rows
    ${columns.map((_, n) => `const cell${n} = cells[${n}]; let has${n} = false`).join("\n")}
    let end = 0
    ${objectCode(root, columns, "root")}
    ${gaps.join("\n")}
    rows.end = at
    return ${literalOf(columns)}`
  return generateOnce({ findInString, hasLeadingZero, skipSpace, skipValue, toValue }, "rows, at", body)
}

const TO_KEY = `if (bytes[++at] !== ${QUOTE} && bytes[(at = skipSpace(bytes, at))] !== ${QUOTE}) return`
const TO_VALUE = `if (bytes[at] === ${COLON} && bytes[at + 1] > ${SPACE}) at++; else if ((at = toValue(bytes, at)) < 0) return`
const IS_LAST = `bytes[at] !== ${COMMA} && (bytes[at] === ${CLOSE_OBJECT} || bytes[(at = skipSpace(bytes, at))] !== ${COMMA})`

/**
 * Moves `at` past an object. Each turn of the loop tries the keys in the order of the columns, so one turn reads an
 * object that has them in that order. A turn that finds none skips a member.
 */
function objectCode({ children }: Key, columns: ReadonlyArray<Column>, id: string): string {
  const toNext = `if (${IS_LAST}) break\n${TO_KEY}`
  const members = children.map(
    (key, index) => `
      if (${keyTest(key.bytes)}) {
        at += ${key.bytes.length}
        ${TO_VALUE}
        ${key.n >= 0 ? valueCode(columns[key.n]!, key.n) : innerCode(key, columns, `${id}_${index}`)}
        ${toNext}
      }`,
  )
  return `
    ${children.map(({ n }, index) => (n >= 0 ? "" : `let has${id}_${index} = false`)).join("\n")}
    ${TO_KEY}
    for (;;) {
      const before = at
      ${members.join("")}
      if (at !== before) continue
      if (bytes[(at = findInString(view, at + 1))] !== ${QUOTE}) return
      if ((at = toValue(bytes, at + 1)) < 0 || (at = skipValue(bytes, view, at)) < 0) return
      ${toNext}
    }
    if (bytes[at++] !== ${CLOSE_OBJECT}) return`
}

/** Compares a word at a time. The opening quote is known to be there. */
function keyTest(key: Buffer): string {
  const padded = Buffer.concat([key, Buffer.alloc(4)])
  const tests: Array<string> = []
  for (let n = 1; n < key.length; n += 4) {
    tests.push(`(view.getInt32(at + ${n}, true) & ${maskOf(key.length - n)}) === ${padded.readInt32LE(n)}`)
  }
  return tests.join(" && ")
}

/** A key that comes twice is left to the general path. */
const once = (id: string | number): string => `if (has${id}) return; has${id} = true`

function innerCode(key: Key, columns: ReadonlyArray<Column>, id: string): string {
  return `${once(id)}
    if (bytes[at] === ${OPEN_OBJECT}) { ${objectCode(key, columns, id)} }
    else if (view.getInt32(at, true) === ${NULL}) at += 4
    else return`
}

function valueCode({ type }: Column, n: number): string {
  const quoted = `if (bytes[at] === ${QUOTE} && (end = cell${n}.scan(bytes, view, at + 1)) >= 0 && bytes[end] === ${QUOTE}) at = end + 1; else`
  const bare = (method: string): string =>
    `if (!hasLeadingZero(bytes, at) && (end = cell${n}.${method}(bytes, view, at)) >= 0) at = end; else`
  const usual: Partial<Record<Column["type"], string>> = {
    string: quoted,
    time: `${quoted} ${bare("scanCount")}`,
    number: bare("scan"),
    integer: bare("scan"),
  }
  return `${once(n)}\n${usual[type] ?? ""} if ((at = rows.scanRarer(${n}, at)) < 0) return`
}
