import { contestants } from "../csv/contestants.ts"
import { type Layout, plain, writeReadings } from "../csv/readings.ts"
import { time } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"

const quoted: Layout = { ...plain, row: (time, sensor, value) => `"${time}","hall ""B"", ${sensor}","${value}"` }

export default workload({
  about: "the csv job with every cell quoted, and a comma and quotes in each key",
  size: 1_000_000,
  measure: time,
  input: (size, folder) => writeReadings(folder, size, quoted),
  contestants,
})
