import { JetStreamApiError } from "@nats-io/jetstream"
import { errors } from "@nats-io/transport-node"
import { expect, it } from "vitest"
import { isTemporary } from "../src/temporary.ts"

// An election gives these answers only now and then, so the cluster's tests can't be relied on to meet each.
it.each([
  [10_004, "incomplete results", true],
  [10_005, "no suitable peers for placement, peer offline", true],
  [10_005, "no suitable peers for placement, insufficient storage", false],
  [10_008, "JetStream system temporarily unavailable", true],
  [10_009, "JetStream cluster can not handle request", true],
  [10_059, "stream not found", false],
  [10_071, "wrong last sequence: 4", false],
  [10_077, "raft: not leader", true],
  [10_077, "store is closed", true],
  [10_077, "maximum messages exceeded", false],
  [10_118, "stream is offline", true],
  [10_158, "duplicate message id is in process", true],
  [10_167, "too many requests", true],
])("error %i, %j, is temporary: %s", (code, description, expected) => {
  expect(isTemporary(new JetStreamApiError({ code: 503, err_code: code, description }))).toBe(expected)
})

it("a timeout is temporary, and a missing permission is not", () => {
  const denied = new errors.PermissionViolationError("denied", "publish", "a")
  expect(isTemporary(new errors.TimeoutError())).toBe(true)
  expect(isTemporary(new errors.RequestError("denied", { cause: denied }))).toBe(false)
})
