import { type OrgKeys, openKeys } from '@parley/identity';
import { A2A_GROUP, buckets, type Principal, subjects } from '@parley/protocol';
import {
  abortUses,
  retentionOf,
  type ServiceContext,
  type Uses,
  watchAborts,
  watchRevocations,
  watchTools,
} from '@parley/runtime';
import { applyAtStart } from './apply-at-start.ts';
import { sweepWithdrawals } from './consent/announce-withdrawals.ts';
import { Consents } from './consent/consents.ts';
import { Register } from './consent/register.ts';
import { Reviews } from './consent/reviews.ts';
import { type Caller, directPost } from './direct/direct-post.ts';
import { FrontDesk } from './direct/front-desk.ts';
import { act } from './exchange/act.ts';
import { answerPartner } from './exchange/answer-partner.ts';
import type { Context, Door } from './exchange/context.ts';
import { takeFrame } from './exchange/intake.ts';
import { announceKeys, shareCheckpoint } from './exchange/notices.ts';
import { offerOperations } from './exchange/offer-operations.ts';
import { openDoor } from './exchange/open-door.ts';
import { openPost, type Transport } from './exchange/post.ts';
import { measurePartners } from './metrics/measure-partners.ts';
import type { Partner } from './policy/policy.ts';
import { Directory } from './state/directory.ts';
import { openLedger } from './state/ledger.ts';

export interface Gateway {
  keys(): OrgKeys;
  /** Each with its newest keys. */
  partners(): Partner[];
  /** Calls `listener` with those: now, and at each change until the returned function is called. */
  followPartners(listener: (partners: Partner[]) => void): () => void;
  /** Starts sending the outbox. One replica at a time does that: the one that is in the groups. */
  attach(transport: Transport): Attachment;
}

export interface Attachment {
  /** Takes what `frameIn` found in a group's message. It never rejects. */
  receive(frame: unknown, group: string): Promise<void>;
  detach(): Promise<void>;
}

export const gatewayUses: Uses[] = [
  abortUses,
  {
    reads: [subjects.exchangeReceived, subjects.toolResult, subjects.toolAnnounce, subjects.auditCheckpoint],
    publishes: [subjects.exchangeSent, subjects.exchangeReceived, subjects.auditEvent, subjects.auditErase],
    keeps: [subjects.exchangeSent.stream],
  },
  {
    publishes: [
      subjects.agentTask,
      subjects.agentForget,
      subjects.toolExecute,
      subjects.toolResult,
      subjects.toolAnnounce,
    ],
  },
  {
    reads: [buckets.revocations, buckets.subjects],
    writes: [buckets.partners, buckets.partnerRates, buckets.partnerThreads, buckets.consents, buckets.subjectReviews],
  },
];

/** Runs the gateway inside a bridge that carries envelopes. `maxBytes` is the most that it carries in one message. */
export async function openGateway(service: ServiceContext<unknown>, maxBytes: number): Promise<Gateway> {
  const context = await startGateway(service, { name: 'gateway', carries: (group) => group !== A2A_GROUP, maxBytes });
  const { bus, directory, keys } = context;
  const checkpoints = { name: 'gateway-checkpoints', keepTrying: true };
  bus.consume(subjects.auditCheckpoint, checkpoints, (checkpoint) => shareCheckpoint(context, checkpoint));
  void announceKeys(context, service.stopping);

  const partners = () => [...directory.policy.partners.values()].map((each) => directory.withNewestKeys(each));
  return {
    keys,
    partners,
    followPartners: (listener) => directory.follow(() => listener(partners())),
    attach(transport) {
      const { door, close } = openDoor(context, openPost(context, transport));
      return { receive: (frame, group) => takeFrame(door, frame, group), detach: close };
    },
  };
}

export interface DirectGateway {
  keys(): OrgKeys;
  deskFor(partner: Principal): Promise<FrontDesk>;
}

/** Runs the gateway inside a bridge whose connections prove who is at the other end. Every replica sends. */
export async function openDirectGateway(
  service: ServiceContext<unknown>,
  maxBytes: number,
  callerWith: (keys: () => OrgKeys) => Caller,
): Promise<DirectGateway> {
  const context = await startGateway(service, {
    name: 'gateway-a2a',
    carries: (group) => group === A2A_GROUP,
    maxBytes,
  });
  const post = directPost(() => door, callerWith(context.keys));
  const door: Door = openDoor(context, post, ['request', 'withdrawal']).door;
  return { keys: context.keys, deskFor: (partner) => FrontDesk.open(door, partner) };
}

/** Starts what the gateways of both kinds of bridge have in common. */
async function startGateway(
  service: ServiceContext<unknown>,
  bridge: Pick<Context, 'name' | 'carries' | 'maxBytes'>,
): Promise<Context> {
  const { bus, mesh, log, stopping, readyUnless, onStop } = service;
  const register = new Register(bus, mesh);
  const context: Context = {
    ...bridge,
    bus,
    log,
    keys: await openKeys(mesh),
    directory: new Directory(bus),
    ledger: openLedger(bus),
    register,
    reviews: new Reviews(bus, register),
    consents: new Consents(bus),
    tools: watchTools(bus, mesh),
    revocations: watchRevocations(bus),
    hasEnded: watchAborts(bus).hasEnded,
    self: { class: 'workload', id: 'gateway', org: mesh.org.id, chain: [] },
    retention: retentionOf(mesh.nats),
    tracedPartners: mesh.tracing?.partners ?? [],
  };
  const { directory } = context;
  await applyAtStart(service, context);
  measurePartners(service.metrics, context);

  const offers = await offerOperations(context, service.stopping);
  onStop(() => offers.close());
  readyUnless(() => directory.problem && `the gateway is stopped: ${directory.problem}`);
  readyUnless(() => (offers.isAnnounced ? undefined : "partners' operations are still being announced"));

  const consumer = (name: string) => ({ name: `${bridge.name}-${name}`, keepTrying: true });
  bus.consume(subjects.exchangeReceived, { ...consumer('inbox'), concurrency: 64 }, (entry, delivery) =>
    act(context, entry, delivery),
  );
  bus.consume(subjects.toolResult, consumer('results'), (result) => answerPartner(context, result));
  void sweepWithdrawals(context, stopping);
  return context;
}
