import { withMillrace } from "../csv/millrace.ts"
import { plain, type Readings, writeReadings } from "../csv/readings.ts"
import { peakMemory } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"

async function readWhole(readings: Readings): Promise<string> {
  const { rows } = await withMillrace(readings)
  if (rows !== readings.rows) throw new Error(`Counted ${rows} of ${readings.rows} rows`)
  return "every row"
}

// No peer is imported and nothing is warmed up: either would raise both peaks, and so flatter their ratio.
export default workload({
  about: "peak memory of Millrace on the csv job",
  size: 1_000_000,
  measure: peakMemory,
  input: (size, folder) => ({
    small: writeReadings(folder, size, plain),
    large: writeReadings(folder, size * 10, plain),
  }),
  contestants: {
    "10n rows": { run: ({ large }) => readWhole(large) },
    "n rows": { target: { within: 1.2 }, run: ({ small }) => readWhole(small) },
  },
})
