/** Stable codes: programs branch on them, so none is ever renamed or reused. */
const ERROR_CODES = [
  'invalid_json',
  'invalid_message',
  'subject_mismatch',
  'message_too_large',
  'message_too_deep',
  'body_missing',
  'retries_exhausted',
  'unauthenticated',
  'permission_denied',
  'revoked',
  'subject_not_available',
  'consent_refused',
  'delegation_expired',
  'scope_widened',
  'step_up_required',
  'not_found',
  'unknown_command',
  'unknown_role',
  'loop_not_found',
  'loop_id_taken',
  'max_depth',
  'max_iterations',
  'max_tokens',
  'max_cost',
  'timeout',
  'cancelled',
  'not_pending',
  'command_failed',
  'model_not_found',
  'model_error',
  'model_timeout',
  'unsigned_message',
  'unknown_partner',
  'untrusted_partner',
  'partner_revoked',
  'unsupported_algorithm',
  'key_mismatch',
  'key_revoked',
  'key_expired',
  'bad_signature',
  'wrong_recipient',
  'wrong_group',
  'message_expired',
  'message_from_future',
  'unsupported_version',
  'undecryptable',
  'id_reused',
  'unknown_request',
  'unknown_contract',
  'contract_not_in_force',
  'contract_expired',
  'operation_not_in_contract',
  'operation_not_allowed',
  'purpose_not_allowed',
  'schema_violation',
  'forbidden_field',
  'above_ceiling',
  'rate_limited',
  'overloaded',
  'input_required',
  'no_sharing_rule',
  'sharing_failed',
  'policy_changed',
  'operation_failed',
  'partner_timeout',
  'breaker_open',
  'invalid_answer',
  'invalid_record',
  'record_refused',
  'invalid_workflow',
  'invalid_input',
  'mapping_failed',
  'approval_rejected',
  'claim_not_met',
  'invalid_proof',
  'terms_differ',
  'unknown_round',
  'invalid_update',
  'budget_spent',
  'too_few_parties',
  'invalid_config',
  'unavailable',
  'internal',
] as const;
export type ErrorCode = (typeof ERROR_CODES)[number];

export const isErrorCode = (code: unknown): code is ErrorCode => ERROR_CODES.includes(code as ErrorCode);

/** Refusals that mean the serving side failed. Any other is the contract at work, and says nothing of availability. */
export const isServiceFailure = (code = '') =>
  ['operation_failed', 'invalid_answer', 'sharing_failed', 'timeout', 'unavailable', 'internal'].includes(code);

/**
 * A final error: trying again would change nothing. Its message names the cause and the remedy, and holds no secret
 * and no message content. A handler that throws anything else is run again after a delay.
 */
export class ParleyError extends Error {
  override readonly name = 'ParleyError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** The message overtook one that it depends on. It is tried again, and `ifNever` is its end if that never comes. */
export class TooEarly extends Error {
  override readonly name = 'TooEarly';
  readonly ifNever: ParleyError;

  constructor(ifNever: ParleyError) {
    super(ifNever.message);
    this.ifNever = ifNever;
  }
}

/** There is no room for the message now. It is handed back, and comes again after `delay` milliseconds. */
export class NoRoom extends Error {
  override readonly name = 'NoRoom';
  readonly delay: number;

  constructor(delay: number) {
    super('there is no room for the message now');
    this.delay = delay;
  }
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
