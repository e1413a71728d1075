export type { ServerEvent } from "./event-reader.ts"
export { events, type EventsInit } from "./events.ts"
export { read } from "./request.ts"
export { respond, type RespondInit } from "./respond.ts"
