/** The log is not what was written. Nothing is added to it or signed until an operator has acted. */
export class BrokenLog extends Error {
  override readonly name = 'BrokenLog';
}

const RESTORE = 'Find out why, and restore the stream AUDIT_LOG from a backup.';

/** The log is whole in itself, but is not the one that was signed. */
export const diverged = (fault: string) =>
  new BrokenLog(`The audit log ${fault}. ${RESTORE} To record the break and go on, run parley audit resume.`);

export const damaged = (block: number, fault: string) =>
  new BrokenLog(
    `The audit log is damaged: block ${block} ${fault}. ${RESTORE} ` +
      'To start a new log, keep a copy of the stream, delete it, and run parley audit resume.',
  );
