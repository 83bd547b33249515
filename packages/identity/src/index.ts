export { issueToken, type TokenKey, tokenKey, verifyToken } from './tokens.ts';
