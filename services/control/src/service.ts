import { accessUses, guardRoutes, openAccess } from '@parley/access';
import { ConsentDesk, Directory, deskUses } from '@parley/gateway';
import { tokenKey } from '@parley/identity';
import { auditQueries, buckets, type Principal, slimSessionSubjects } from '@parley/protocol';
import { deadLetterUses, defineService } from '@parley/runtime';
import { inOAuthTerms } from './oauth-errors.ts';
import { controlRoutes } from './routes.ts';
import { serveConsole } from './serve-console.ts';
import { ControlSettings } from './settings.ts';

/** The operator API, and the console that is built on it. */
export const control = defineService({
  name: 'control',
  config: ControlSettings,
  uses: [
    accessUses,
    deskUses,
    deadLetterUses,
    {
      writes: [buckets.revocations, buckets.subjects, buckets.subjectReviews],
      broadcasts: [...Object.values(auditQueries), slimSessionSubjects.query],
      listens: [slimSessionSubjects.report],
    },
  ],
  idle: ({ enabled }) => (enabled ? undefined : 'control.enabled is false'),
  start({ bus, config, mesh, http, announce }) {
    const access = openAccess(bus, mesh);
    const shared = {
      access,
      config,
      desk: new ConsentDesk(bus, mesh),
      directory: new Directory(bus),
      key: tokenKey(mesh),
      maxLifetime: mesh.identity.max_delegation,
    };

    serveConsole(http, mesh);
    announce('Console', 'at the HTTP address. Log in with the output of parley token --user admin');
    http.use('/control/token', inOAuthTerms);
    const scopeOf = (caller: Principal) => ({ ...shared, caller });
    http.route('/control', guardRoutes(access, controlRoutes, scopeOf));
  },
});
