import type { Provider } from '../../schema/vision.js';
import type { Client, Endpoint } from './types.js';

interface Service {
  addressVariable: string;
  defaultAddress?: string;
  /** The first that is set is used. */
  keyVariables: string[];
  needsKey: boolean;
  load(): Promise<{ connect: (endpoint: Endpoint) => Client }>;
}

export const SERVICES: Record<Provider, Service> = {
  ollama: {
    addressVariable: 'OLLAMA_HOST',
    defaultAddress: 'http://127.0.0.1:11434',
    keyVariables: ['OLLAMA_API_KEY'],
    needsKey: false,
    load: () => import('./ollama.js'),
  },
  openai_compatible: {
    addressVariable: 'VLM_BASE_URL',
    keyVariables: ['VLM_API_KEY'],
    needsKey: false,
    load: () => import('./openai.js'),
  },
  anthropic: {
    addressVariable: 'ANTHROPIC_BASE_URL',
    defaultAddress: 'https://api.anthropic.com',
    keyVariables: ['ANTHROPIC_API_KEY'],
    needsKey: true,
    load: () => import('./anthropic.js'),
  },
  groq: {
    addressVariable: 'GROQ_BASE_URL',
    defaultAddress: 'https://api.groq.com',
    keyVariables: ['GROQ_API_KEY'],
    needsKey: true,
    load: () => import('./groq.js'),
  },
  openai: {
    addressVariable: 'OPENAI_BASE_URL',
    defaultAddress: 'https://api.openai.com/v1',
    keyVariables: ['OPENAI_API_KEY'],
    needsKey: true,
    load: () => import('./openai.js'),
  },
  gemini: {
    addressVariable: 'GOOGLE_GEMINI_BASE_URL',
    defaultAddress: 'https://generativelanguage.googleapis.com',
    keyVariables: ['GEMINI_API_KEY', 'GOOGLE_API_KEY'],
    needsKey: true,
    load: () => import('./gemini.js'),
  },
};

export type Environment = Record<string, string | undefined>;

/** A fault names the variable and never its value, which may hold a secret. */
export function readEndpoint(provider: Provider, env: Environment): Endpoint | { unavailable: string } {
  const { addressVariable, defaultAddress, keyVariables, needsKey } = SERVICES[provider];
  const read = (variable: string) => env[variable]?.trim() || undefined;

  const keyVariable = keyVariables.find(read) ?? keyVariables[0];
  const key = read(keyVariable);
  if (needsKey && !key) return { unavailable: `${provider} needs a key: set ${keyVariable}.` };
  if (key && !/^[!-~]+$/.test(key)) {
    return { unavailable: `${keyVariable} holds a space or a character that no key has: copy the key again.` };
  }

  const address = read(addressVariable) ?? defaultAddress;
  if (!address) return { unavailable: `${provider} needs an address: set ${addressVariable}, with its /v1.` };
  // Ollama's own variable may be `host`, `host:port` or `:port`.
  const bare = provider === 'ollama' && !address.includes('://');
  const full = bare ? `http://${address.replace(/^:/, '127.0.0.1:')}` : address;
  const url = URL.canParse(full) ? new URL(full) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search) {
    return {
      unavailable: `${addressVariable} must be an http:// or https:// address with no user, password or query.`,
    };
  }
  return { provider, address, key };
}
