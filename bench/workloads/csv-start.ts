import { readFile } from "node:fs/promises"
import { connection, csvTable } from "../csv/duckdb.ts"
import { plain, writeReadings } from "../csv/readings.ts"
import { coldTime } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"

export default workload({
  about: "a script that imports the library and reads 100 typed rows",
  measure: coldTime,
  input: (_, folder) => writeReadings(folder, 100, plain),
  contestants: {
    Millrace: {
      async run({ path }) {
        const { Csv } = await import("millrace/io")
        const rows = await Csv.read(path, { columns: { time: "time", sensor: "string", value: "number" } }).toArray()
        return rows.map(({ time, sensor, value }) => [time, sensor, value])
      },
    },
    DuckDB: {
      async run({ path }) {
        const query = `select epoch_ms(time)::double, sensor, value from ${csvTable(path)}`
        return (await (await connection()).runAndReadAll(query)).getRows()
      },
    },
    uDSV: {
      async run({ path }) {
        const { inferSchema, initParser } = await import("udsv")
        const text = await readFile(path, "utf8")
        const rows = initParser(inferSchema(text)).stringArrs<[string, string, string]>(text)
        return rows.map(([time, sensor, value]) => [Date.parse(time), sensor, Number(value)])
      },
    },
  },
})
