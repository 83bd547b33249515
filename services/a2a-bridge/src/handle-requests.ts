import {
  type AgentCard,
  type ListTasksRequest,
  type SendMessageRequest,
  type StreamResponse,
  TaskState,
  taskStateToJSON,
} from '@a2a-js/sdk';
import {
  ContentTypeNotSupportedError,
  PushNotificationNotSupportedError,
  RequestMalformedError,
  TaskNotCancelableError,
  TaskNotFoundError,
  UnsupportedOperationError,
} from '@a2a-js/sdk/errors';
import type { A2ARequestHandler } from '@a2a-js/sdk/server';
import type { FrontDesk } from '@parley/gateway';
import {
  Chain,
  Classification,
  ContractRef,
  deriveId,
  EnvelopeId,
  Id,
  optional,
  ParleyError,
  parseAs,
  type Received,
  Timestamp,
} from '@parley/protocol';
import { z } from 'zod';
import { describeTask } from './describe-task.ts';
import { dataOf } from './parts.ts';
import { pageTokenOf, type Tasks } from './tasks.ts';

const Sending = z.object({
  messageId: Id,
  contextId: optional(Id),
  metadata: z
    .object({ operation: Id, contract: ContractRef, purpose: Id, classification: Classification, chain: Chain })
    .partial(),
});

const Paging = z.object({ pageSize: z.int().min(1).max(100).default(50), statusTimestampAfter: optional(Timestamp) });

interface Call {
  desk: FrontDesk;
  tasks: Tasks;
  card(): Promise<AgentCard>;
  /** Ends a wait. The task goes on. */
  signal: AbortSignal;
}

/** A2A's methods, for one request of one partner. */
export function requestHandler({ desk, tasks, card, signal }: Call): A2ARequestHandler {
  const describe = (request: Received, historyLength?: number) => describeTask(desk, tasks, request, historyLength);

  /** Another partner's task looks like one that does not exist. */
  async function find(id: string): Promise<Received> {
    const request = EnvelopeId.safeParse(id).success && (await desk.request(id));
    if (request) return request;
    throw new TaskNotFoundError('You have no task with that id. It may have expired.');
  }

  async function send({ message, metadata, configuration }: SendMessageRequest): Promise<Received> {
    const labelled = Object.entries({ ...metadata, ...message?.metadata });
    const given = { ...message, metadata: Object.fromEntries(labelled.filter(([, value]) => value !== null)) };
    const { messageId, contextId, metadata: labels } = parseAs(Sending, given);
    if (configuration?.taskPushNotificationConfig) await noPush();
    if (message?.taskId && (await find(message.taskId))) {
      throw new UnsupportedOperationError('A task takes one message. To carry on, send its contextId and no taskId.');
    }
    const data = dataOf(message?.parts ?? []);
    if (!data)
      throw new ContentTypeNotSupportedError(
        'Send text parts, or data parts that are objects with no field in common.',
      );
    const id = deriveId('a2a', desk.partner.did, messageId);
    const request = await desk.ask({ ...labels, id, thread: contextId ?? deriveId('context', id), data });
    await tasks.noteRequest(request, messageId);
    return request;
  }

  /** An answer is released whole, after its checks, so there is one artifact and it comes at the end. */
  async function* follow(request: Received): AsyncGenerator<StreamResponse, void, undefined> {
    const first = await describe(request);
    yield { payload: { $case: 'task', value: first } };
    if (!isWorking(first)) return;
    await tasks.untilEnded(request, signal);
    if (signal.aborted) return;
    const { id: taskId, contextId, status, artifacts } = await describe(request);
    const about = { taskId, contextId, metadata: undefined };
    for (const artifact of artifacts) {
      yield { payload: { $case: 'artifactUpdate', value: { ...about, artifact, append: false, lastChunk: true } } };
    }
    yield { payload: { $case: 'statusUpdate', value: { ...about, status } } };
  }

  async function listTasks(query: ListTasksRequest) {
    const { contextId, status, pageToken, historyLength, includeArtifacts } = query;
    const { pageSize, statusTimestampAfter: since } = parseAs(Paging, query);
    const wanted = (await tasks.list(desk.partner.did)).filter(
      (note) =>
        (!contextId || note.context_id === contextId) &&
        (!status || taskStateToJSON(status) === `TASK_STATE_${note.state}`) &&
        (!since || Date.parse(note.at) >= Date.parse(since)),
    );
    const left = wanted.filter((note) => !pageToken || pageTokenOf(note) < pageToken);
    const last = left.length > pageSize && left[pageSize - 1];
    const requests = await Promise.all(left.slice(0, pageSize).map(({ id }) => desk.request(id)));
    const listed = await Promise.all(requests.flatMap((request) => (request ? describe(request, historyLength) : [])));
    return {
      // A task that is no longer released reads otherwise than it was noted.
      tasks: listed
        .filter((task) => !status || task.status?.state === status)
        .map((task) => (includeArtifacts ? task : { ...task, artifacts: [] })),
      nextPageToken: last ? pageTokenOf(last) : '',
      pageSize,
      totalSize: wanted.length,
    };
  }

  return {
    getAgentCard: card,
    getAuthenticatedExtendedAgentCard: card,
    async sendMessage(params) {
      const request = await send(params).catch(inA2aTerms);
      if (!params.configuration?.returnImmediately) await tasks.untilEnded(request, signal);
      return describe(request, params.configuration?.historyLength);
    },
    async *sendMessageStream(params) {
      yield* follow(await send(params).catch(inA2aTerms));
    },
    async *resubscribe({ id }) {
      yield* follow(await find(id));
    },
    getTask: async ({ id, historyLength }) => describe(await find(id), historyLength),
    listTasks: (query) => listTasks(query).catch(inA2aTerms),
    async cancelTask({ id }) {
      const request = await find(id);
      if (request.server?.agent && isWorking(await describe(request))) await desk.cancel(request);
      const task = await describe(request);
      if (task.status?.state === TaskState.TASK_STATE_CANCELED) return task;
      throw new TaskNotCancelableError(isWorking(task) ? 'A tool serves it, and cannot be stopped.' : 'It has ended.');
    },
    createTaskPushNotificationConfig: noPush,
    getTaskPushNotificationConfig: noPush,
    listTaskPushNotificationConfigs: noPush,
    deleteTaskPushNotificationConfig: noPush,
  };
}

const isWorking = ({ status }: { status?: { state: TaskState } }) => status?.state === TaskState.TASK_STATE_WORKING;

async function noPush(): Promise<never> {
  throw new PushNotificationNotSupportedError(
    'Parley calls no address that a partner names. Stream the task, or ask for it.',
  );
}

function inA2aTerms(error: unknown): never {
  if (!(error instanceof ParleyError) || error.code === 'unavailable') throw error;
  throw new RequestMalformedError(`${error.message} [${error.code}]`);
}
