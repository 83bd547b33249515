export { exchangeToken, TOKEN_EXCHANGE } from './exchange-token.ts';
export { lift, revoke } from './revocations.ts';
export { describeCaller } from './routes.ts';
export { control } from './service.ts';
