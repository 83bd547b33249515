import { auditSink, openTrail, queryLog, type Trail } from '@parley/audit-sink';
import { type Bus, type Config, settingsOf } from '@parley/runtime';

export const auditSettings = (config: Config) => settingsOf(auditSink, config);

export const trailOn = (bus: Bus, config: Config) => openTrail(bus, config, auditSettings(config));

/** Hashes the whole log, and returns its size. It throws if that is damaged, or does not extend its checkpoints. */
export const checkLog = async (trail: Trail) => (await queryLog(trail, {}, 1)).total;
