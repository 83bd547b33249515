import * as untyped from '@agntcy/slim-bindings';
// The package's own index.d.ts leaves out a file extension, so under `nodenext` it declares nothing.
import type * as Bindings from '@agntcy/slim-bindings/types/slim_bindings.js';

export type {
  AppLike,
  NameLike,
  ParticipantStatus,
  ServiceLike,
  SessionConfig,
  SessionLike,
} from '@agntcy/slim-bindings/types/slim_bindings.js';

export const slim = untyped as unknown as typeof Bindings;
