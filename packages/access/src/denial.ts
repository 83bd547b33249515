import { deriveId, type ErrorCode, type Outgoing, ParleyError, type Principal, subjects } from '@parley/protocol';

interface Attempt {
  actor: Principal;
  /** The permission that was lacking, or else the rule that stood in the way. */
  needs: string;
  loop_id?: string;
}

/** A refusal for want of a right. The caller is told like any other error, and it is also audited. */
export class Denial extends ParleyError {
  readonly attempt: Attempt;

  constructor(attempt: Attempt, message: string, code: ErrorCode = 'permission_denied') {
    super(code, message);
    this.attempt = attempt;
  }
}

/** The audit event that an error calls for, if any. `cause` names the request, so that a repeat is not audited again. */
export function auditOf(error: unknown, by: 'chat' | 'signal' | 'approval' | 'http', cause: string): Outgoing[] {
  if (!(error instanceof Denial)) return [];
  const { actor, needs, loop_id } = error.attempt;
  // The caller is not told whether what is another's exists. The log is.
  const code = error.code.endsWith('not_found') ? 'permission_denied' : error.code;
  const event = { id: deriveId('denied', by, cause), type: 'permission.denied', code };
  return [subjects.auditEvent.message({ ...event, actor, loop_id, details: { needs, by } })];
}
