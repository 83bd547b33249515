import { expect, test } from 'vitest';
import { openDoor, passDoor } from './door.ts';
import { DispatchSettings } from './settings.ts';

test.each([false, true])('the door stops new work and never what it has let in, with repeat %s', async (repeat) => {
  const door = openDoor(DispatchSettings.parse({ rate_limit_per_minute: 1 }));
  const acting = { door, repeat, caller: { principal: { class: 'human', id: 'ana' } } };
  await passDoor(acting, async () => false);
  await expect(passDoor(acting, async () => false)).rejects.toMatchObject({ code: 'rate_limited' });
  await passDoor(acting, async () => true);
});
