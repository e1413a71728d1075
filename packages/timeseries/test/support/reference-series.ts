import { Csv } from "@millrace/io"
import { sharedData } from "../../../../test/shared-data.ts"

/** The rows of one of the reference series, given the names of its columns. */
export const readSeries = ({ file, time, value, key }) =>
  Csv.read(sharedData(file), { columns: { [time]: "time", [value]: "number", ...(key && { [key]: "string" }) } })
    .map((row) => ({ key: row[key], time: row[time], value: row[value] }))
    .toArray()
