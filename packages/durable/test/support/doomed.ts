import { changingWriter } from "./writer.ts"

const never = new Int32Array(new SharedArrayBuffer(4))

export const block = (millis = Infinity) => Atomics.wait(never, 0, 0, millis)

/** The same output, for a job that must advance but not finish, however late its kill: it hangs at its `last` result. */
export function doomed(last, output) {
  let results = 0
  let hasCommitted = false
  return changingWriter(output, (writer) => ({
    write(row) {
      if (++results === last) block()
      return writer.write(row) ?? (results > last / 2 && !hasCommitted ? "commit" : undefined)
    },
    commit(seal, finished) {
      hasCommitted = results > 0
      return writer.commit(seal, finished)
    },
  }))
}
