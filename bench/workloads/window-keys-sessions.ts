import { Window } from "millrace/timeseries"
import { openKeys } from "../timeseries/open-keys.ts"

export default openKeys("session", Window.session("365 days"))
