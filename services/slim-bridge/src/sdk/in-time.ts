/** Well above the three seconds for which the SDK resends. */
const CALL_MS = 10_000;

/**
 * Gives an SDK call a deadline, because some never settle. The call is abandoned and not cancelled: the SDK's `signal`
 * option deadlocks the process when it aborts a call that is just finishing.
 */
export function inTime<T>(call: Promise<T>, milliseconds = CALL_MS): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer within ${milliseconds} ms`)), milliseconds);
    call.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
