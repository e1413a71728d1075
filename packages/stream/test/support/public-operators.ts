import { Stream } from "millrace"

const plumbing = ["length", "name", "prototype", "constructor", "derive", "channel", "~effect/Stream"]

/** The names of the static and instance members of `Stream`. */
export function publicOperators() {
  const names = Object.getOwnPropertyNames(Stream)
  for (let family = Stream.prototype; family !== Object.prototype; family = Object.getPrototypeOf(family)) {
    names.push(...Object.getOwnPropertyNames(family))
  }
  return names.filter((name) => !plumbing.includes(name))
}
