import { z } from 'zod';

export const Provider = z.enum(['ollama', 'openai_compatible', 'anthropic', 'groq', 'openai', 'gemini']);
export type Provider = z.infer<typeof Provider>;

/** Hosted models retire within months, so a profile can name another. Null: the one model that the server lists. */
export const DEFAULT_MODELS = {
  ollama: 'gemma4',
  openai_compatible: null,
  anthropic: 'claude-haiku-5-5',
  groq: 'qwen/qwen3.8-27b',
  openai: 'gpt-6-luna',
  gemini: 'gemini-3.5-flash-lite',
} as const satisfies Record<Provider, string | null>;
