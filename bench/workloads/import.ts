import { coldTime } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"

export default workload({
  about: "importing the library into a new process",
  measure: coldTime,
  input: () => null,
  contestants: {
    millrace: { run: async () => typeof (await import("millrace")).Stream.range },
    "effect/Stream": { target: { within: 1.25 }, run: async () => typeof (await import("effect/Stream")).range },
  },
})
