import { Window } from "millrace/timeseries"
import { openKeys } from "../timeseries/open-keys.ts"

export default openKeys("tumbling window", Window.tumbling("1 year"))
