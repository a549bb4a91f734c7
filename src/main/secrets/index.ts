export { createSecrets, type Secrets, type SecretsOptions } from './create-secrets.ts';
