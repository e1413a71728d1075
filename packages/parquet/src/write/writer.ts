import { brotliCompressSync, constants, gzipSync } from "node:zlib"
import { warnOfMisspeltColumns } from "@millrace/base"
import { FormatError } from "@millrace/io"
import { ByteWriter, ParquetWriter } from "hyparquet-writer"
import type { WriteSettings } from "./options.ts"
import type { HeldRows, RowGroupWriter, WriterState } from "./state.ts"
import { type Gauge, propertyOf, type Storage, storageOf, Unfit } from "./storage.ts"

const GROUP_BYTES = 32 * 1024 * 1024
/** The footer is held until the end, so it keeps no long text as a column's least or greatest value. */
const LONGEST_BOUND = 256

const CODECS = { snappy: "SNAPPY", gzip: "GZIP", brotli: "BROTLI", none: "UNCOMPRESSED" } as const
const compressors = {
  GZIP: (bytes: Uint8Array) => gzipSync(bytes),
  // The default quality is meant for what is compressed once and served often, and is far too slow here.
  BROTLI: (bytes: Uint8Array) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } }),
}

type RowGroup = ParquetWriter["row_groups"][number]

export class Writer implements RowGroupWriter {
  private readonly gauge: Gauge = { bytes: 0 }
  private readonly storages: ReadonlyArray<Storage>
  private held: Array<Array<unknown>>
  heldRows = 0

  constructor(
    private readonly settings: WriteSettings,
    private readonly file: string,
    public state: WriterState = { bytes: 0, rows: 0, groups: [] },
  ) {
    this.storages = settings.columns.map((spec) => storageOf(spec, this.gauge))
    this.held = this.storages.map(() => [])
  }

  get isFull(): boolean {
    return this.heldRows >= this.settings.rowGroupSize || this.gauge.bytes >= GROUP_BYTES
  }

  add(row: unknown): FormatError | undefined {
    const { storages, held, heldRows } = this
    if (this.state.rows + heldRows === 0)
      warnOfMisspeltColumns(
        this.settings.columns.map(({ name }) => name),
        Object(row),
      )
    for (let n = 0; n < storages.length; n++) {
      const column = this.settings.columns[n]!.name
      try {
        held[n]![heldRows] = storages[n]!.store(propertyOf(row, column))
      } catch (error) {
        for (const values of held) values.length = heldRows
        if (!(error instanceof Unfit)) throw error
        return new FormatError({ file: this.file, line: this.state.rows + heldRows + 1, column, detail: error.detail })
      }
    }
    this.heldRows++
    return undefined
  }

  heldAfter(count: number): HeldRows {
    return { columns: this.held.map((values) => values.slice(count)), bytes: this.gauge.bytes }
  }

  hold({ columns, bytes }: HeldRows): void {
    for (const [n, values] of columns.entries()) for (const value of values) this.held[n]!.push(value)
    this.heldRows = this.held[0]!.length
    this.gauge.bytes = bytes
  }

  flush(): Uint8Array {
    const { state, held, heldRows } = this
    const [writer, output] = this.resumed(state.bytes)
    const columnData = this.settings.columns.map(({ name }, n) => ({
      name,
      data: held[n]!,
      offsetIndex: false,
      // hyparquet's dictionary takes 0 and -0 for one value.
      ...(hasMinusZero(held[n]) && { encoding: "PLAIN" as const }),
    }))
    if (heldRows > 0) void writer.write({ columnData, rowGroupSize: heldRows })
    const groups = [...state.groups, ...writer.row_groups.map(saved)]
    this.state = { bytes: output.offset, rows: state.rows + heldRows, groups }
    this.held = held.map(() => [])
    this.heldRows = this.gauge.bytes = 0
    return output.getBytes()
  }

  footer(): Uint8Array {
    const [writer, output] = this.resumed(this.state.bytes)
    writer.row_groups = this.state.groups.map(restored)
    writer.num_rows = BigInt(this.state.rows)
    void writer.finish()
    return output.getBytes()
  }

  /** hyparquet's writer, as if it had written `offset` bytes. It works synchronously, since its output is in memory. */
  private resumed(offset: number): readonly [ParquetWriter, ByteWriter] {
    const output = new ByteWriter()
    const schema = [{ name: "schema", num_children: this.storages.length }, ...this.storages.flatMap((it) => it.schema)]
    const writer = new ParquetWriter({ writer: output, schema, codec: CODECS[this.settings.compression], compressors })
    // It has written the mark with which a file begins.
    if (offset > 0) Object.assign(output, { index: 0, offset })
    return [writer, output]
  }
}

function hasMinusZero(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return Object.is(value, -0)
  return (Array.isArray(value) ? value : Object.values(value)).some(hasMinusZero)
}

/** JSON, with a tag for each value that JSON lacks. */
function saved(group: RowGroup): string {
  for (const { statistics } of group.columns.map((column) => column.meta_data!)) {
    const isLong = [statistics!.min_value, statistics!.max_value].some((bound) => `${bound}`.length > LONGEST_BOUND)
    if (isLong) Object.assign(statistics!, { min_value: undefined, max_value: undefined })
  }
  return JSON.stringify(group, (_, value) => {
    if (typeof value === "bigint") return { bigint: `${value}` }
    if (Object.is(value, -0)) return { number: "-0" }
    return typeof value === "number" && !Number.isFinite(value) ? { number: `${value}` } : value
  })
}

function restored(group: string): RowGroup {
  return JSON.parse(group, (_, value) => {
    if (value?.bigint !== undefined) return BigInt(value.bigint)
    return value?.number === undefined ? value : Number(value.number)
  })
}
