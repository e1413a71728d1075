import type { Value } from "./column.ts"

export type Row = Record<string, Value>

/**
 * Makes rows that have every name, `__proto__` too, and no values. A parsed object has the same hidden class as the quick
 * path's literal. Copies made by spreading have several, which slows every callback downstream.
 */
export function blankRows(columns: ReadonlyArray<{ readonly name: string }>): () => Row {
  const text = JSON.stringify(Object.fromEntries(columns.map(({ name }) => [name, null])))
  return () => JSON.parse(text)
}
