/** Throws when called a second time. A used-up source would otherwise pass for an empty one. */
export function oneShotGuard(what?: string): () => void {
  let used = false
  return () => {
    if (used) throw alreadyConsumed(what)
    used = true
  }
}

/** `what` names a stream that the library made. Without it, the source is the user's. */
export function alreadyConsumed(what?: string): Error {
  const remedy = what === undefined ? " To run it again, give Stream.from a function that makes a new one." : ""
  return new Error(`${what ?? "This stream's source"} can be read only once, and has already been consumed.${remedy}`)
}
