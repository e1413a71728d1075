import { runRows, sourceRows } from "./edge-rows.ts"
import { sequentialRows } from "./sequential-rows.ts"
import { holdToTheLaws } from "./suite.ts"

holdToTheLaws([...sourceRows, ...sequentialRows, ...runRows])
