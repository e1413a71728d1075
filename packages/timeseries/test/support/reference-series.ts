import { readFile } from "node:fs/promises"
import { sharedData } from "../../../../test/shared-data.ts"

/** The rows of one of the reference series, read without Millrace. None of those files quotes a cell. */
export async function readSeries({ file, time, value, key }) {
  const text = await readFile(sharedData(file), "utf8")
  const [header, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","))
  const cell = (row, column) => row[header.indexOf(column)]
  return rows.map((row) => ({
    key: cell(row, key),
    time: Date.parse(/^\d/.test(cell(row, time)) ? `${cell(row, time).replace(" ", "T")}Z` : `${cell(row, time)} UTC`),
    value: Number(cell(row, value)),
  }))
}
