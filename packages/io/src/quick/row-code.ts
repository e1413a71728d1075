import { generateOnce, literalKey } from "@millrace/base"
import type { Column } from "../columns/column.ts"
import type { Row } from "../columns/row.ts"
import type { RowMaker } from "./scanned-rows.ts"

/**
 * Writes a `RowMaker` around an object literal. A loop that fills a row would store under every name of every file from
 * one place, which costs more than the scanning. Its text is fixed fragments, numbers and the columns' names as strings.
 */
export function compileRow(columns: ReadonlyArray<Column>): RowMaker<Row> | undefined {
  const fields = columns.map(({ name, type, isText, isOptional }, n) => {
    const present = type === "boolean" ? `value${n} === 1` : `value${n}`
    return `${literalKey(name)}: ${isOptional && !isText ? `value${n} !== value${n} ? null : ` : ""}${present}`
  })
  const body = `
    const { slots, columns, heading } = rows
    ${columns.map(valueCode).join("\n")}
    return rows.pass({ ${fields.join(", ")} })`
  return generateOnce({}, "rows", body)
}

function valueCode({ type, isText, isOptional, clock }: Column, n: number): string {
  if (type === "file") return `const value${n} = rows.file`
  if (!isText && clock === undefined) return `const value${n} = slots.value(heading + ${1 + n})`
  const method = !isText ? "instantIn" : isOptional ? "valueIn" : "textIn"
  return `const value${n} = columns[${n}].${method}(slots, heading + ${1 + n})\nif (value${n} === undefined) return`
}
