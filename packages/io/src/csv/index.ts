export type { Columns, ColumnType, CsvOptions as ReadOptions, Row } from "./options.ts"
export { read } from "./read.ts"
