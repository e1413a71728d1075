import { concurrentRows, timedRows } from "./concurrent-rows.ts"
import { holdToTheLaws } from "./suite.ts"

holdToTheLaws([...concurrentRows, ...timedRows])
