export type { EncodeOptions } from "./encoder.ts"
export type { Columns, ColumnType, CsvOptions as ReadOptions, Row } from "./options.ts"
export { read } from "./read.ts"
export { encode, write } from "./write.ts"
