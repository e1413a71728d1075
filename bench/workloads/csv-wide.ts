import { contestants, peer } from "../csv/contestants.ts"
import { readline } from "../csv/parsers.ts"
import { type Layout, writeReadings } from "../csv/readings.ts"
import { time } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"

const others = (group: string): Array<string> => ["count", "state", "ratio", "note"].map((name) => `${group}_${name}`)
const filler = (n: number): string => `${n % 977},${n % 3 === 0 ? "idle" : "running"},0.${n % 89},`

const wide: Layout = {
  header: ["id", ...others("a"), "time", ...others("b"), "sensor", ...others("c"), "value", ...others("d")],
  row: (time, sensor, value, n) =>
    [n, filler(n), time, filler(n + 1), sensor, filler(n + 2), value, filler(n + 3)].join(),
}

export default workload({
  about: "the csv job on twenty columns, of which three are read",
  size: 500_000,
  measure: time,
  input: (size, folder) => writeReadings(folder, size, wide),
  contestants: { ...contestants, readline: peer(readline) },
})
