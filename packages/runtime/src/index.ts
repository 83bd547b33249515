export type { Logger } from 'pino';
export { allowance } from './allowance.ts';
export { checkBackup, type Manifest, type Part, writeManifest, writePart } from './backup/backup-folder.ts';
export { openSource, openTarget } from './backup/open-server.ts';
export { restoreStreams } from './backup/restore-streams.ts';
export { saveStreams } from './backup/save-streams.ts';
export { refuseUnfinishedRestore } from './backup/unfinished-restore.ts';
export { batched } from './batched.ts';
export { Bus, type Consuming } from './bus/bus.ts';
export { connectNats } from './bus/connect.ts';
export { deadLetterUses } from './bus/dead-letters.ts';
export { CLIENT_ACK_WAIT_MS } from './bus/ensure-consumer.ts';
export type { Delivery, Handler } from './bus/handle.ts';
export { type Ledger, LedgerFull } from './bus/ledger.ts';
export { closeLink, type Link, linkTo } from './bus/link.ts';
export type { Mirror } from './bus/mirror.ts';
export { DEFAULT_RETENTION_MS, provision, retentionOf } from './bus/provision.ts';
export { notStored } from './bus/publish.ts';
export type { Cursor, Loss, Reading, StoredMessage } from './bus/read-after.ts';
export type { Decision, Store } from './bus/store.ts';
export type { Watch } from './bus/watch.ts';
export { abortUses, watchAborts } from './bus/watch-aborts.ts';
export { type Agent, agentFor, agentWith } from './config/agent-settings.ts';
export { configError, describeMistake } from './config/config-error.ts';
export { endpointUrl } from './config/endpoint-url.ts';
export type { OidcSettings, WorkloadIssuer } from './config/identity-settings.ts';
export { type Config, DEFAULT_CONFIG_FILE, DEFAULT_DATA_DIR, loadConfig } from './config/load-config.ts';
export type { MeshConfig } from './config/mesh-config.ts';
export { Endpoint, notAModel, RetrySettings } from './config/model-registry.ts';
export { parseYaml } from './config/parse-yaml.ts';
export { readText } from './config/read-text.ts';
export { isPrivateWay, openRemote, type Remote, remoteSettings } from './config/remote.ts';
export {
  configPath,
  createSecretFile,
  generatedSecret,
  readNamedFile,
  readSecret,
  replaceFile,
  secretAt,
} from './config/secrets.ts';
export * as setting from './config/settings.ts';
export { readTlsFiles, TlsFiles } from './config/tls-files.ts';
export { holdLease, type Lease, leaseUses } from './hold-lease.ts';
export { findNatsServer } from './host/find-nats-server.ts';
export { freePort, listen } from './host/listen.ts';
export { findNats, readMeshFile } from './host/local-mesh.ts';
export { openLog } from './host/log.ts';
export { runServices } from './host/run-services.ts';
export { defineService, type Service, type ServiceContext, sectionOf, settingsOf, whyIdle } from './host/service.ts';
export { type HttpReply, httpClient, httpSender, toResponse, wholeBody } from './http-client.ts';
export { type ConsumerFacts, type StreamFacts, type Survey, survey } from './inspect/survey.ts';
export { accountsFor, MESH_ACCOUNT } from './logins/accounts.ts';
export { BODIES_STREAM, type Login, OPERATOR, type Uses, userOf } from './logins/uses.ts';
export { querySlimSessions } from './query-slim-sessions.ts';
export { runTimers } from './run-timers.ts';
export { callerUses, callTool } from './tools/call-tool.ts';
export { checkArguments, checkSchema } from './tools/check-arguments.ts';
export { resultOf } from './tools/outcome.ts';
export {
  type CallContext,
  ConnectionLost,
  DEFAULT_TOOL_TIMEOUT_MS,
  type ErrorKind,
  MAX_RESULT_BYTES,
  type ServedTool,
  ToolFailure,
} from './tools/served-tool.ts';
export { storedAnswer } from './tools/stored-answer.ts';
export { classified, type ToolCatalog, watchTools } from './tools/tool-catalog.ts';
export { ToolHost, toolClient, toolHostUses } from './tools/tool-host.ts';
export { type ToolOffer, ToolOffers } from './tools/tool-offers.ts';
export { readTraceparent } from './trace/traceparent.ts';
export { passingTracesOn } from './trace/tracer.ts';
export { type Revoked, watchRevocations } from './watch-revocations.ts';
export { within } from './within.ts';
