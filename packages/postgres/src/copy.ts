import { Chunk } from "@millrace/io/internal"
import type { Batch, Field } from "./batch.ts"
import { type Held, release, UNKNOWN, type ValueType } from "./encode.ts"
import type { Statement } from "./statement.ts"

const NULL = "\\N"
const DEFAULT = "\\D"
const ESCAPES: Readonly<Record<string, string>> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" }
const ASCII = new Uint8Array(0x80).fill(1)
const PLAIN = ASCII.map((_, code) => Number(!(String.fromCharCode(code) in ESCAPES)))
const TAB = 0x09
const LF = 0x0a
/** The server has no year 0. */
const YEAR_ONE = Date.parse("0001-01-01")

/** A whole batch could be longer than a message may be. */
const CHUNK_LENGTH = 64 * 1024

/** The batch as one `COPY`, if that does exactly what an `insert` would. */
export function copyOf(batch: Batch): Statement | undefined {
  const { target, table, size } = batch
  const fields = [...batch.fields.values()].filter(({ column }) => !column.generated)
  if (target.upsert || !table.copyable || fields.length === 0) return undefined
  if (fields.some(({ column, binary }) => binary || column.type === UNKNOWN)) return undefined
  for (const { name, isDomain, fallback } of table.columns.values()) {
    // `COPY` makes a column that it is not given null, without asking the column's domain.
    if (isDomain && fallback === null && !batch.fields.has(name)) return undefined
  }
  const gaps = fields.map((field) => (field.count === size ? NULL : gapOf(field)))
  const marksDefaults = gaps.includes(DEFAULT)
  if (marksDefaults && !table.marksDefaults) return undefined

  const names = fields.map(({ quoted }) => quoted).join()
  return {
    text: `copy ${target.name} (${names}) from stdin${marksDefaults ? " (default E'\\\\D')" : ""}`,
    data: chunksOf(fields, gaps, size),
    doing: target.doing,
    locate(context) {
      const [, line, column] = /^COPY .*?, line (\d+)(?:, column (.*?): )?/m.exec(context) ?? []
      return line === undefined
        ? batch.span(0, size - 1)
        : batch.place(Number(line) - 1, batch.fields.get(column ?? ""))
    },
  }
}

/** What stands for the field in a row that lacks it. */
function gapOf({ column: { fallback } }: Field): string {
  return fallback === null ? NULL : fallback === undefined ? DEFAULT : escape(fallback)
}

function chunksOf(fields: ReadonlyArray<Field>, gaps: ReadonlyArray<string>, size: number): Array<Buffer> {
  const chunks: Array<Buffer> = []
  const last = fields.length - 1
  const chunk = new Chunk()
  for (let row = 0; row < size; row++) {
    for (let index = 0; index <= last; index++) {
      const { values, column } = fields[index]!
      const value = values[row]
      if (value === undefined) addEscaped(chunk, gaps[index]!)
      else if (value === null) addEscaped(chunk, NULL)
      else addValue(chunk, value, column.type)
      chunk.addByte(index === last ? LF : TAB)
    }
    if (chunk.length >= CHUNK_LENGTH || row === size - 1) chunks.push(chunk.take())
  }
  return chunks
}

function addValue(chunk: Chunk, value: Held, type: ValueType): void {
  if (typeof value === "number") {
    if (type.kind === "timestamptz" ? value >= YEAR_ONE && chunk.addTime(value) : chunk.addNumber(value)) return
  }
  const text = release(value, type) as string
  if (!chunk.addPlain(text, PLAIN)) addEscaped(chunk, escape(text))
}

function addEscaped(chunk: Chunk, text: string): void {
  if (!chunk.addPlain(text, ASCII)) chunk.addText(text)
}

const escape = (text: string): string => text.replace(/[\\\t\n\r]/g, (character) => ESCAPES[character]!)
