export { ValueMap, ValueSet } from "./by-value.ts"
export { isObjectKey, KeyIndex, sameKey } from "./keys.ts"
export { type RecentEntry, RecentMap } from "./recent.ts"
