import { JsonObject, optional, parseAs, ToolName } from '@parley/protocol';
import { z } from 'zod';
import { listWorkflows, seeRun } from '../actions/see-workflows.ts';
import { type ApiContext, readBody } from './api.ts';
import { sendMessage } from './post-message.ts';

export const RunRequest = z.strictObject(
  {
    workflow: ToolName,
    input: JsonObject.default({}),
    message_id: optional(z.string()),
    classification: optional(z.string()),
  },
  {
    error: ({ code }) =>
      code === 'unrecognized_keys' ? "has an unknown key. Put the workflow's fields under input" : undefined,
  },
);

export const getWorkflows = async (c: ApiContext) => c.json(await listWorkflows(c.var.acting));

export const getRun = async (c: ApiContext, id: string) => c.json(await seeRun(c.var.acting, id));

/** It is the chat command, so it waits, streams and can be sent again as any message can. */
export async function postRun(c: ApiContext, workflow: string) {
  const { input, ...message } = parseAs(RunRequest, { ...(await readBody(c)), workflow });
  return sendMessage(c, { ...message, content: `/workflow run ${workflow} ${JSON.stringify(input)}` });
}
